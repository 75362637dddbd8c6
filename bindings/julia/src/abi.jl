# The structs and constants of eof.h. Each tuple lists an enum's names from 0 up.

const METHODS = (:auto, :cg)
const REPAIRS = (nothing, :nearest, :clip)
const MEASURES = (:entropy, :concurrence, :tangle, :geometric, :negativity, :renyi)
const STATUSES = (:converged, :closed_form, :max_evaluations, :max_seconds, :cancelled, :stalled)
const VERDICTS = (:undecided, :separable, :entangled)
const CRITERIA =
    (:none, :partial_transpose, :realignment, :generalized_concurrence, :takagi, :direct, :variational)
const COLUMN_MAJOR = 1
const LAST_INPUT_ERROR = -10

"The name of a C constant. A later library may have more of them."
decode(names::Tuple, code::Integer)::Symbol = 0 <= code < length(names) ? names[code+1] : :unknown

Base.@kwdef mutable struct COptions
    size::Csize_t = sizeof(COptions)
    method::Cint = 0
    repair::Cint = 0
    layout::Cint = COLUMN_MAJOR
    factor_columns::Cint = 0
    warm_start::Cint = 0
    cardinality::Cint = 0
    starts::Cint = 0
    max_rank::Cint = 0
    seed::UInt64 = 0
    max_evaluations::Int64 = 0
    max_memory::Int64 = 0
    tol::Cdouble = 0
    max_seconds::Cdouble = 0
    uncertainty::Cdouble = 0
    progress_interval::Cdouble = 0
    progress::Ptr{Cvoid} = C_NULL
    progress_data::Ptr{Cvoid} = C_NULL
end

struct CResult
    size::Csize_t
    value::Cdouble
    lower_bound::Cdouble
    gap::Cdouble
    moved::Cdouble
    seconds::Cdouble
    evaluations::Int64
    iterations::Int64
    status::Cint
    error::Cint
    rank::Cint
    cardinality::Cint
    rounds::Int64
end

struct CSepResult
    size::Csize_t
    verdict::Cint
    criterion::Cint
    proven::Cint
    terms::Cint
    status::Cint
    rank::Cint
    distance::Cdouble
    margin::Cdouble
    delta::Cdouble
    lower_bound::Cdouble
    transpose::Cdouble
    realignment::Cdouble
    ratio::Cdouble
    moved::Cdouble
    seconds::Cdouble
    evaluations::Int64
end

struct CThreshold
    size::Csize_t
    p_low::Cdouble
    p_high::Cdouble
    criterion::Cint
    proven::Cint
    terms::Cint
    status::Cint
    distance::Cdouble
    margin::Cdouble
    delta::Cdouble
    moved::Cdouble
    seconds::Cdouble
    evaluations::Int64
end

"A result struct as its `_INIT` macro makes it."
blank(::Type{T}) where {T} = T(sizeof(T), ntuple(_ -> 0, Val(fieldcount(T) - 1))...)
