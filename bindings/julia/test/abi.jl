# The C compiler checks the package's view of eof.h.

function claims()
    out = ["LIBEOF_COLUMN_MAJOR == $(LibEOF.COLUMN_MAJOR)",
           "LIBEOF_ERROR_MEMORY == $(LibEOF.LAST_INPUT_ERROR)"]
    structs = ["eof_options" => LibEOF.COptions, "eof_result" => LibEOF.CResult,
               "sep_result" => LibEOF.CSepResult, "sep_threshold" => LibEOF.CThreshold]
    kinds = Dict(Cint => "int", Int64 => "int64_t", Cdouble => "double")
    for (c, T) in structs
        push!(out, "sizeof($c) == $(sizeof(T))")
        for (i, name) in enumerate(fieldnames(T))
            field, F = "(($c *)0)->$name", fieldtype(T, i)
            push!(out, "offsetof($c, $name) == $(fieldoffset(T, i))", "sizeof($field) == $(sizeof(F))")
            haskey(kinds, F) && push!(out, "_Generic($field, $(kinds[F]): 1, default: 0)")
        end
    end
    enums = ["METHOD_" => LibEOF.METHODS, "REPAIR_" => LibEOF.REPAIRS, "MEASURE_" => LibEOF.MEASURES,
             "STATUS_" => LibEOF.STATUSES, "" => LibEOF.VERDICTS, "CRITERION_" => LibEOF.CRITERIA]
    for (prefix, names) in enums, (i, name) in enumerate(names)
        push!(out, "LIBEOF_$prefix$(uppercase(string(something(name, :none)))) == $(i - 1)")
    end
    return out
end

function compiles(claims; stderr = stderr)
    source = "#include <eof.h>\n" * join("_Static_assert($claim, \"$claim\");\n" for claim in claims)
    command = `cc -std=c11 -fsyntax-only -I $(joinpath(CHECKOUT, "include")) -x c -`
    return success(pipeline(command; stdin = IOBuffer(source), stderr = stderr))
end

@test compiles(claims())
@test !compiles(["sizeof(eof_result) == 1"]; stderr = devnull)
@test LibEOF.blank(LibEOF.CResult).size == sizeof(LibEOF.CResult)
@test LibEOF.decode(LibEOF.STATUSES, 99) === :unknown
