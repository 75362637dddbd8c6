# Wootters' concurrence of one two-qubit state or many.

"""
    concurrence_2x2(state; repair=nothing, factor=false, return_moved=false)

The concurrence of a two-qubit state, as a `Float64`. For an array of states of one size, or a
4 × 4 × … array, it is an array; one bad state then fails the call.

With `return_moved=true` the result is a pair, whose second part is the Frobenius distance from each
input to its state. The other arguments are those of [`eof_compute`](@ref), which also gives the
optimal decomposition of two qubits.
"""
function concurrence_2x2(state; repair = nothing, factor = false, return_moved = false)
    paired = flag(:return_moved, return_moved)
    if is_many(state)
        both = concurrences(state, repair, flag(:factor, factor))
    else
        shape = Shape(extent(state), (2, 2), flag(:factor, factor))
        both = first.(concurrences([dense(state, shape)], repair, shape.columns > 0))
    end
    return paired ? both : both[1]
end

function concurrences(states::AbstractArray, repair, factor::Bool)::NTuple{2,Array{Float64}}
    values, moved = zeros(layout(states)), zeros(layout(states))
    isempty(values) && return values, moved
    shape = common_shape(states, (2, 2), factor)
    options = c_options(Keywords(:repair => repair), (:repair,), shape.columns)
    entries = packed(states, shape)
    @call concurrence_2x2_batch(options::Ref{COptions}, length(values)::Int64, entries::Ptr{ComplexF64},
                                values::Ptr{Cdouble}, moved::Ptr{Cdouble})
    return values, moved
end
