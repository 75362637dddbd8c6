states = [random_state(6, 3, seed) for seed in 1:6]
expected = [eof_compute(rho, (2, 3)).value for rho in states]
values_of(results) = map(r -> r.value, results)

@testset "the values of single calls" begin
    for threads in (nothing, 1, 3)
        @test values_of(eof_compute_batch(states, (2, 3); threads = threads)) == expected
    end
    stacked = reshape(hcat(states...), 6, 6, 2, 3)
    @test values_of(eof_compute_batch(stacked, (2, 3))) == reshape(expected, 2, 3)
    @test values_of(eof_compute_batch([BELL, BELL])) ≈ [1, 1]
    @test eof_compute_batch([random_factor(6, 3)], (2, 3); factor = true)[1].value ≈ expected[1] atol = 2e-6
    @test isempty(eof_compute_batch(states[1:0], (2, 3)))
end

@testset "a bad state costs only its own result" begin
    mixed = [1, 2, 1] .* states[1:3]
    results = @test_logs (:warn, r"1 of 3 states failed, first at 2") eof_compute_batch(mixed, (2, 3))
    @test results[2] isa InputError && occursin("trace", results[2].msg)
    @test values_of(results[[1, 3]]) == expected[[1, 3]]
    @test !verify(states[1], results[1])
end

@testset "budgets and progress" begin
    hard = fill(random_state(9, 9), 4)
    @test_logs (:warn, r"4 of 4 searches stopped short") eof_compute_batch(hard; max_evaluations = 3)
    @test all(r -> r.status === :cancelled, eof_compute_batch(hard; ENDLESS..., progress = (_, _) -> true))
    @test_throws DomainError eof_compute_batch(hard; ENDLESS..., progress = (_, _) -> sqrt(-1))
end

@test occursin("one size", message(() -> eof_compute_batch([BELL, BELL * BELL'])))
@test occursin("array of states", message(() -> eof_compute_batch(BELL)))
@test occursin("4096", message(() -> eof_compute_batch([spzeros(10^6, 10^6)])))
@test startswith(message(() -> eof_compute_batch([BELL]; threads = 0)), "threads is")
