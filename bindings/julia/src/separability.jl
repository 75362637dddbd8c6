# Separability verdicts, the white-noise threshold, and the generalised concurrence.

"""
    sep_test(state, dims=nothing; uncertainty=0, keywords...) -> LibEOF.SepResult

Decide whether a state is separable, with a certificate that [`verify`](@ref) can recheck.
`:entangled` holds for every matrix within `delta` of the state, `:separable` comes with a product
mixture within `max(1e-8, delta)` of it, and `:undecided` means that neither was found.

`uncertainty` is the Frobenius distance, up to 1, within which a measured state is known; `delta` is
at least that. [`eof_compute`](@ref) describes the state and the keywords of every search.
"""
function sep_test(state, dims = nothing; keywords...)::SepResult
    repair = get(keywords, :repair, nothing)
    return search(state, dims, Keywords(keywords), SEP_KEYWORDS) do ws, rho
        out = Ref(blank(CSepResult))
        @call sep_test(ws::Ptr{Cvoid}, rho::Ptr{ComplexF64}, out::Ref{CSepResult})
        verdict = decode(VERDICTS, out[].verdict)
        assemble(SepResult, out[], (; verdict, repair, certificates(ws, out[])...))
    end
end

"""
    noise_threshold(state, dims=nothing; width=2e-4, keywords...) -> LibEOF.Threshold

Bracket the p at which `p * rho + (1 - p) * I / n` turns entangled, with a certificate for each end.
It aims at the given `width`, from 1e-6 to 1, and warns if it ends wider. The total dimension may be
at most 256. The other arguments are those of [`sep_test`](@ref).
"""
function noise_threshold(state, dims = nothing; width = 2e-4, keywords...)::Threshold
    goal, repair = positive(:width, width), get(keywords, :repair, nothing)
    result = search(state, dims, Keywords(keywords), SEP_KEYWORDS) do ws, rho
        out = Ref(blank(CThreshold))
        @call sep_noise_threshold(ws::Ptr{Cvoid}, rho::Ptr{ComplexF64}, goal::Cdouble, out::Ref{CThreshold})
        assemble(Threshold, out[], (; repair, certificates(ws, out[])...))
    end
    return warn_if_short(result, "with its bracket wider than width; both ends still hold")
end

"""
    generalized_concurrence(state, dims=nothing; keywords...) -> LibEOF.MinorsResult

Maximise σ₁ / (σ₂ + …) over combinations of the 2 × 2 minors. The `ratio` found is a lower bound on
the largest; above 1 it shows entanglement. The total dimension may be at most 36. The other
arguments are those of [`sep_test`](@ref).
"""
function generalized_concurrence(state, dims = nothing; keywords...)::MinorsResult
    repair = get(keywords, :repair, nothing)
    result = search(state, dims, Keywords(keywords), SEP_KEYWORDS) do ws, rho
        out, x, minors = Ref(blank(CSepResult)), per_minor(ComplexF64, ws), per_minor(Float64, ws)
        @call sep_generalized_concurrence(ws::Ptr{Cvoid}, rho::Ptr{ComplexF64}, out::Ref{CSepResult},
                                          x::Ptr{ComplexF64}, minors::Ptr{Cdouble})
        assemble(MinorsResult, out[], (; dims = ws.dims, repair, x, minors))
    end
    return warn_if_short(result, "early; the ratio is still a lower bound on the largest")
end

per_minor(::Type{T}, ws::Workspace) where {T} = Vector{T}(undef, prod(binomial.(ws.dims, 2)))

"Copy out the evidence that the last search left."
function certificates(ws::Workspace, c::Union{CSepResult,CThreshold})::NamedTuple
    dims, criterion = ws.dims, decode(CRITERIA, c.criterion)
    witness = x = weights = states_a = states_b = nothing
    if criterion in (:partial_transpose, :realignment)
        witness = Matrix{ComplexF64}(undef, prod(dims), prod(dims))
        @call sep_get_witness(ws::Ptr{Cvoid}, witness::Ptr{ComplexF64})
    elseif criterion === :generalized_concurrence
        x = per_minor(ComplexF64, ws)
        @call sep_get_coefficients(ws::Ptr{Cvoid}, x::Ptr{ComplexF64})
    end
    if c.terms > 0
        weights = Vector{Float64}(undef, c.terms)
        states_a, states_b = (Matrix{ComplexF64}(undef, side, c.terms) for side in dims)
        @call sep_get_mixture(ws::Ptr{Cvoid}, c.terms::Cint, weights::Ptr{Cdouble},
                              states_a::Ptr{ComplexF64}, states_b::Ptr{ComplexF64})
    end
    return (; dims, criterion, witness, x, weights, states_a, states_b)
end
