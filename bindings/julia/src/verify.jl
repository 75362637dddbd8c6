# Rechecks a result with LinearAlgebra. Nothing here calls the library.
#
# Reshaping a column-major array puts side B first: a ket becomes dim_b × dim_a, and a matrix
# gets the indices (j, i, j′, i′), where i is on side A.

const ROUND_OFF = 1e-10

"""
    verify(state, result; factor=false) -> Bool

Whether the evidence in `result` holds for `state`: an ensemble gives the state and attains its
value, a product mixture is as near as it says, and an entanglement certificate is valid and
violated. An undecided verdict, or a result of a batch, has nothing to show and gives `false`.
Lower bounds and gaps are not recomputed.
"""
function verify(state, result; factor = false)::Bool
    result isa Report || throw(InputError("verify needs a result of LibEOF, not a $(typeof(result))"))
    shape = Shape(extent(state), result.dims, flag(:factor, factor))
    entries = dense(state, shape)
    all(is_finite, (entries, (getfield(result, name) for name in propertynames(result))...)) || return false
    matrix = shape.columns > 0 ? entries * entries' : entries
    meant = intended_state(matrix, shape.columns > 0 && result.repair !== nothing ? :clip : result.repair)
    return meant !== nothing && holds(result, meant...)
end

is_finite(field)::Bool = !(field isa Array) || all(isfinite, field)

"The state that a matrix stands for, and the slack that its defects leave; `nothing` if there is none."
function intended_state(
    matrix::Matrix{ComplexF64}, repair::Maybe{Symbol}
)::Maybe{Tuple{Matrix{ComplexF64},Float64}}
    is_finite(matrix) || return nothing
    p, basis = eigen(Hermitian((matrix + matrix') / 2))
    defect = max(maximum(abs, matrix - matrix'), -p[1])
    if max(defect, abs(sum(p) - 1)) <= 1e-6
        p[p .<= max(1e-12, 2defect)] .= 0
    else
        repair === nothing && return nothing
        shift = repair === :nearest ? maximum((cumsum(reverse(p)) .- 1) ./ eachindex(p)) : 0.0
        p, defect = max.(p .- shift, 0), 0.0
    end
    return sum(p) > 0 ? (mixture(p / sum(p), basis), ROUND_OFF + length(p) * defect) : nothing
end

mixture(weights::Vector{Float64}, kets::Matrix{ComplexF64})::Matrix{ComplexF64} = (kets .* weights') * kets'

"The distance from `rho` to a mixture, or `Inf` if that is not one of unit kets."
function mixture_distance(rho::Matrix{ComplexF64}, weights, kets)::Float64
    weights !== nothing && kets !== nothing && size(kets) == (size(rho, 1), length(weights)) || return Inf
    all(>=(0), weights) && all(ket -> abs(norm(ket) - 1) <= ROUND_OFF, eachcol(kets)) || return Inf
    return norm(mixture(weights, kets) - rho)
end

"A measure of the Schmidt probabilities `p`, which descend."
function pure_measure(p::Vector{Float64}, measure::Symbol, alpha::Maybe{Float64})::Float64
    if measure === :entropy || (measure === :renyi && alpha == 1)
        return -sum(q -> q > 0 ? q * log2(q) : 0.0, p)
    elseif measure === :renyi && alpha !== nothing
        return (alpha * log2(p[1]) + log2(sum((p / p[1]) .^ alpha))) / (1 - alpha)
    end
    tangle = 4 * dot(p[2:end], cumsum(p)[1:end-1])  # 1 - sum(p .^ 2) would cancel
    negativity = (sum(sqrt, p)^2 - 1) / 2
    others = (; tangle, negativity, concurrence = sqrt(tangle), geometric = 1 - p[1])
    return get(others, measure, NaN)
end

function holds(r::Result, rho::Matrix{ComplexF64}, slack::Float64)::Bool
    mixture_distance(rho, r.weights, r.states) <= slack || return false
    singular = [svdvals(reshape(r.states[:, k], reverse(r.dims))) for k in eachindex(r.weights)]
    # A Renyi entropy of small order magnifies the round-off in a Schmidt coefficient of zero.
    least, most = map((-1e-14, 1e-14)) do error
        spectra = [normalize(max.(s .+ error, 0) .^ 2, 1) for s in singular]
        dot(r.weights, pure_measure.(spectra, r.measure, r.alpha))
    end
    least - ROUND_OFF <= r.value <= most + ROUND_OFF && 0 <= r.lower_bound <= r.value || return false
    r.witness === nothing && return true
    size(r.witness) == size(rho) || return false
    return abs(dot(r.witness, rho) - r.value) <= ROUND_OFF + slack * norm(r.witness)
end

holds(r::SepResult, rho::Matrix{ComplexF64}, slack::Float64)::Bool =
    r.verdict === :separable ? shows_separable(r, rho, slack) :
    r.verdict === :entangled && shows_entangled(r, rho, slack)

function holds(r::Threshold, rho::Matrix{ComplexF64}, slack::Float64)::Bool
    noisy(p::Float64) = p * rho + (1 - p) / size(rho, 1) * I
    0 <= r.p_low <= 1 && shows_separable(r, noisy(r.p_low), slack) || return false
    return r.p_high == Inf || (r.p_low < r.p_high <= 1 && shows_entangled(r, noisy(r.p_high), slack))
end

function holds(r::MinorsResult, rho::Matrix{ComplexF64}, slack::Float64)::Bool
    first, rest = minors_sigma(rho + r.delta * I, r.dims, r.x)
    agrees = abs(first - rest - r.margin) <= sqrt(slack) && abs(first / r.ratio - rest) <= sqrt(slack)
    return agrees && (first > rest || r.ratio <= 1 + 1e-14)
end

regroup(matrix::Matrix{ComplexF64}, (a, b)::Sides, order::NTuple{4,Int}, rows::Int)::Matrix{ComplexF64} =
    reshape(permutedims(reshape(matrix, b, a, b, a), order), rows, :)

lowest_transposed(matrix::Matrix{ComplexF64}, dims::Sides)::Float64 =
    eigvals(Hermitian(regroup(matrix, dims, (3, 2, 1, 4), prod(dims))))[1]

function shows_separable(r::Certified, rho::Matrix{ComplexF64}, slack::Float64)::Bool
    any(isnothing, (r.weights, r.states_a, r.states_b)) && return false
    (a, b), n, terms = r.dims, prod(r.dims), length(r.weights)
    size(r.states_a) == (a, terms) && size(r.states_b) == (b, terms) || return false
    kets = reshape(reshape(r.states_b, b, 1, terms) .* reshape(r.states_a, 1, a, terms), n, terms)
    distance = mixture_distance(rho, r.weights, kets)
    abs(distance - r.distance) <= slack && r.distance <= max(1e-8, r.delta) || return false
    r.proven || return true
    # Gurvits and Barnum: c I plus a matrix of norm up to c is separable.
    tail = terms-n+1:terms
    terms >= n && kets[:, tail] == I && minimum(r.weights[tail]) >= distance - slack && return true
    return min(a, b) == 1 || (n <= 6 && lowest_transposed(rho, r.dims) >= -slack)
end

"σ₁ and σ₂ + … for the combination `x` of minors, or NaNs if `x` is not one."
function minors_sigma(rho::Matrix{ComplexF64}, (a, b)::Sides, x::Maybe{Vector{ComplexF64}})::NTuple{2,Float64}
    minors = [(i, k, j, l) for i in 1:a for k in i+1:a for j in 1:b for l in j+1:b]
    x !== nothing && length(x) == length(minors) && norm(x) > 0 && is_finite(rho) || return (NaN, NaN)
    form = zeros(ComplexF64, b, a, b, a)
    for (z, (i, k, j, l)) in zip(normalize(x), minors)
        form[j, i, l, k] = form[l, k, j, i] = z
        form[l, i, j, k] = form[j, k, l, i] = -z
    end
    p, basis = eigen(Hermitian(rho))
    v = basis .* sqrt.(max.(p, 0))'
    sigma = svdvals(transpose(v) * reshape(form, size(rho)) * v)
    return (sigma[1], sum(sigma[2:end]))
end

function shows_entangled(r::Certified, rho::Matrix{ComplexF64}, slack::Float64)::Bool
    r.delta >= 0 || return false
    widened, w = rho + r.delta * I, r.witness
    if r.criterion === :generalized_concurrence
        margin = reduce(-, minors_sigma(widened, r.dims, r.x))
        return margin > 0 && abs(margin - r.margin) <= sqrt(slack)
    end
    w !== nothing && size(w) == size(rho) && norm(w - w') <= ROUND_OFF * norm(w) || return false
    w = (w + w') / 2
    # No separable state has an expectation below `least`.
    least = r.criterion === :partial_transpose ? lowest_transposed(w, r.dims) :
            r.criterion === :realignment ? 1 - opnorm(regroup(I - w, r.dims, (1, 3, 2, 4), r.dims[2]^2)) :
            -Inf
    margin = -real(dot(w, widened))
    violated = margin > max(0, -least * real(tr(widened))) + 1e-15 * norm(w)
    return violated && least >= -ROUND_OFF * norm(w) && abs(margin - r.margin) <= slack * norm(w)
end
