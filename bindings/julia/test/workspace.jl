rho = random_state(6, 3)

"Whether the library still knows a handle."
is_live(handle) =
    ccall(LibEOF.entry(:eof_workspace_configure), Cint, (Ptr{Cvoid}, Ptr{Cvoid}), handle, C_NULL) == 0

@testset "freed by close, a do block or the finalizer" begin
    ws = Workspace((2, 3))
    handle = ws.handle
    @test isopen(ws) && is_live(handle) && repr(ws) == "Workspace((2, 3))"
    @test_throws LibraryError deepcopy(ws)
    close(ws)
    close(ws)
    @test !isopen(ws) && !is_live(handle)
    @test occursin("closed", message(() -> eof_compute(rho; workspace = ws), LibraryError))

    kept = Ref{Workspace}()
    @test_throws DomainError Workspace(ws -> (kept[] = ws; sqrt(-1)), (2, 3))
    @test !isopen(kept[])

    @noinline abandon() = [Workspace((2, 2)).handle for _ in 1:20]
    handles = abandon()
    GC.gc()
    @test !any(is_live, handles)
end

@testset "dims and limits come from the workspace" begin
    Workspace((2, 3); max_rank = 2) do ws
        @test occursin("max_rank", message(() -> eof_compute(rho; workspace = ws)))
        @test eof_compute(rho; workspace = ws, max_rank = 3).dims == (2, 3)
        @test occursin("those of the workspace", message(() -> eof_compute(rho, (3, 2); workspace = ws)))
    end
    @test_throws InputError Workspace((3, 3); max_memory = 100)
    @test_throws InputError Workspace((0, 3))
end

@testset "warm starts" begin
    state = random_state(9, 9)
    Workspace((3, 3)) do ws
        cold = eof_compute(state; workspace = ws)
        warm = eof_compute(state; workspace = ws, warm_start = true)
        @test warm.iterations < cold.iterations
        @test warm.value ≈ cold.value atol = 2e-6
        @test eof_compute(state; workspace = ws).value == cold.value
    end
    @test occursin("workspace", message(() -> eof_compute(state; warm_start = true)))
end

@testset "a busy workspace is refused" begin
    Workspace((2, 3)) do ws
        for intrude in (() -> close(ws), () -> eof_compute(rho; workspace = ws))
            solve() = eof_compute(rho; workspace = ws, progress = (_, _) -> intrude())
            @test occursin("in use", message(solve, LibraryError))
        end
        @test verify(rho, eof_compute(rho; workspace = ws))
    end
end

@testset "plain calls keep a bounded pool" begin
    foreach(b -> eof_compute(random_factor(2b, 1), (2, b); max_rank = 1), 1:Threads.nthreads()+6)
    @test length(LibEOF.IDLE) == Threads.nthreads() + 3
end

@testset "$(Threads.nthreads()) threads give the bits and messages of one, while the collector runs" begin
    function work(i)
        i % 16 == 0 && GC.gc(false)
        i % 5 == 0 && return message(() -> eof_compute(i * rho, (2, 3)))
        workspace = i % 3 == 0 ? Workspace((2, 3)) : nothing
        return eof_compute(random_state(6, 3, i), (2, 3); workspace = workspace).states
    end
    expected, found = map(work, 1:200), Vector{Any}(undef, 200)
    Threads.@threads for i in 1:200
        found[i] = work(i)
    end
    @test found == expected
    @test fetch.([Threads.@spawn work(i) for i in 1:200]) == expected
end
