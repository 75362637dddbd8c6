# A mock checkout, whose "library" is a copy of its one source file.

mktempdir() do folder
    checkout, cache = joinpath(folder, "a checkout"), joinpath(folder, "cache")
    foreach(name -> mkpath(joinpath(checkout, name)), ("capi", "core", "include"))
    put(path, text) = write(joinpath(checkout, path), text)
    script(text) = put("capi/build.sh", "cd \"\$(dirname \"\$0\")/..\"; echo >>runs; $text")
    runs() = countlines(joinpath(checkout, "runs"))
    build() = LibEOF.build(checkout, cache)
    foreach(name -> put(name, "first"), ("go.mod", "go.sum", "core/a.go"))
    script("cp core/a.go \"\$1\"")

    @testset "a build is reused until a source changes" begin
        @test read(build(), String) == "first"
        put("core/a_test.go", "no part of the library")
        @test isfile(build()) && runs() == 1
        put("core/a.go", "later")
        @test read(build(), String) == "later"
    end

    @testset "an edit during the build" begin
        script("cp core/a.go \"\$1\"; printf edited >core/a.go")
        @test read(build(), String) == "edited"
    end

    @testset "overlapping builds never show a partial file" begin
        script("printf half >\"\$1\"; sleep 0.2; printf whole >\"\$1\"")
        tasks = [@async (sleep(0.1i); read(build(), String)) for i in 0:3]
        @test fetch.(tasks) == fill("whole", 4)
    end

    @testset "failures" begin
        script("printf half >\"\$1\"; echo no compiler >&2; exit 1")
        for _ in 1:2
            @test occursin("no compiler", message(build, LibraryError))
        end
        withenv("GO" => joinpath(folder, "absent")) do
            @test occursin("Go was not found", message(build, LibraryError))
        end
        @test all(name -> length(name) == 64, readdir(cache))
    end
end
