# Works out the sides of a state, and lays its entries out for the library.

const Sides = Tuple{Int,Int}

struct Shape
    dims::Sides
    columns::Int  # of a ket or factor; 0 for a density matrix
end

function sides(dims)::Sides
    dims isa Union{Tuple,AbstractVector} && length(dims) == 2 ||
        refuse(:dims, dims, "two dimensions, such as (2, 3)")
    return (whole("dim_a", first(dims), 1, Cint), whole("dim_b", last(dims), 1, Cint))
end

function sides(dims, n::Int)::Sides
    if dims === nothing
        isqrt(n)^2 == n || throw(InputError("the size $n is not a square, so pass dims, as in (2, 3)"))
        return (isqrt(n), isqrt(n))
    end
    a, b = sides(dims)
    a * b == n || throw(InputError("dims $((a, b)) give a total dimension of $(a * b), but the state has $n"))
    return (a, b)
end

function Shape(extent::Dims, dims, factor::Bool)
    rows, columns = (extent..., 1, 1)
    if !(length(extent) in (1, 2) && min(rows, columns) > 0 && (factor || columns in (1, rows)))
        throw(InputError("the state has size $extent; it must be a square matrix or a column ket " *
                         "(factor=true takes a V with rho = V * V')"))
    end
    return Shape(sides(dims, rows), factor || columns == 1 ? columns : 0)
end

extent(state::AbstractArray)::Dims = size(state)
extent(state) = throw(InputError("the state is a $(typeof(state)), not an array of numbers"))

Base.size(shape::Shape)::Sides = (prod(shape.dims), shape.columns > 0 ? shape.columns : prod(shape.dims))

"The entries as a column-major matrix. This may expand a sparse state, so limits are checked first."
function dense(state::AbstractArray, shape::Shape)::Matrix{ComplexF64}
    state isa Matrix{ComplexF64} && return state
    eltype(state) <: Number || all(x -> x isa Number, state) ||
        throw(InputError("the state has an entry that is not a number"))
    return reshape(copyto!(Array{ComplexF64}(undef, size(state)), state), size(shape))
end

"Whether this is an array of states."
is_list(states)::Bool = states isa AbstractArray &&
    (eltype(states) <: AbstractArray || (!isempty(states) && first(states) isa AbstractArray))

"Whether this is that, or matrices stacked along further dimensions."
is_many(states)::Bool = is_list(states) || (states isa AbstractArray && ndims(states) > 2)

"The size of the array that has one element for each state."
layout(states::AbstractArray)::Dims = is_list(states) ? size(states) : size(states)[3:end]

function common_shape(states::AbstractArray, dims, factor::Bool)::Shape
    is_list(states) || return Shape(size(states)[1:2], dims, factor)
    extents = unique(extent(state) for state in states)
    length(extents) == 1 || throw(InputError("the states need one size, but have $(join(extents, ", "))"))
    return Shape(extents[1], dims, factor)
end

"The entries of many states, one after another."
function packed(states::AbstractArray, shape::Shape)::Array{ComplexF64}
    states isa Array{ComplexF64} && return states
    out = Array{ComplexF64,3}(undef, size(shape)..., prod(layout(states)))
    each = is_list(states) ? states : (view(states, :, :, i) for i in CartesianIndices(axes(states)[3:end]))
    for (i, state) in enumerate(each)
        out[:, :, i] = dense(state, shape)
    end
    return out
end
