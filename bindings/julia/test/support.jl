# States with known answers, and the helpers that the tests share.

const CHECKOUT = normpath(@__DIR__, "..", "..", "..")
const BELL = [1, 0, 0, 1] / sqrt(2)

random_factor(n, rank, seed = 1) = (v = randn(MersenneTwister(seed), ComplexF64, n, rank); v / norm(v))
random_state(n, rank, seed = 1) = (v = random_factor(n, rank, seed); v * v')
noisy(rho, p) = p * rho + (1 - p) / size(rho, 1) * I
binary_entropy(p) = -p * log2(p) - (1 - p) * log2(1 - p)
wootters(concurrence) = binary_entropy((1 + sqrt(1 - concurrence^2)) / 2)
werner(p) = noisy(BELL * BELL', p)

"Bennett's bound entangled state of two qutrits, in a complex local basis."
function tiles()
    a, b, c = eachcol(Matrix(1.0I, 3, 3))
    pairs = [(a, a - b), (c, b - c), (a - b, c), (b - c, a), (a + b + c, a + b + c)]
    kets = hcat((normalize(kron(pair...)) for pair in pairs)...)
    u = kron(svd(random_factor(3, 3, 1)).U, svd(random_factor(3, 3, 2)).U)
    return u * (I - kets * kets') * u' / 4
end

"Keywords under which a search on `random_state(9, 9)` goes on until something stops it."
const ENDLESS = (cardinality = 12, starts = 10^9, max_evaluations = 10^15, max_seconds = 100)

"The message of the exception of type `T` that `f()` throws."
function message(f, T = InputError)
    try
        f()
    catch e
        e isa T || rethrow()
        return e.msg
    end
    return "nothing was thrown"
end

"A copy of a result with some fields replaced."
altered(r; changes...) = typeof(r)((get(changes, name, getfield(r, name)) for name in propertynames(r))...)

"The command of a new Julia that imports the package and runs `code`."
function julia(code)
    setup = "pushfirst!(LOAD_PATH, $(repr(dirname(@__DIR__)))); using LibEOF; "
    return `$(Base.julia_cmd()) --startup-file=no -e $(setup * code)`
end
