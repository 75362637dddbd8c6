@test concurrence_2x2(BELL) isa Float64
@test concurrence_2x2(werner(0.8)) ≈ 0.7 atol = 1e-14
@test concurrence_2x2(kron(random_factor(2, 1, 1), random_factor(2, 1, 2))) ≈ 0 atol = 1e-14
@test concurrence_2x2(random_factor(4, 2); factor = true) ≈ concurrence_2x2(random_state(4, 2))
@test collect(concurrence_2x2(2BELL * BELL'; repair = :clip, return_moved = true)) ≈ [1, 1]

@testset "many states" begin
    p = [0.1 0.4 0.6; 0.8 0.9 1.0]
    expected = max.(0, (3p .- 1) / 2)
    @test concurrence_2x2(werner.(p)) ≈ expected
    @test concurrence_2x2(reshape(hcat(werner.(p)...), 4, 4, 2, 3)) ≈ expected
    @test concurrence_2x2(Any[BELL, [1, 0, 0, 0]]) ≈ [1, 0]
    @test concurrence_2x2(zeros(4, 4, 0)) == Float64[]
    @test concurrence_2x2([BELL, 2BELL]; repair = :clip, return_moved = true)[2] ≈ [0, 3] atol = 1e-12
end

@test occursin("trace", message(() -> concurrence_2x2([werner(0.5), 2werner(0.5)])))
@test occursin("the state has 9", message(() -> concurrence_2x2(random_state(9, 1))))
