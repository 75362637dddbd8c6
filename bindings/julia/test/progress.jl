rho = random_state(9, 9)

@testset "cancelling keeps a valid result, without a warning" begin
    seen = Tuple{Float64,Float64}[]
    third(value, seconds) = length(push!(seen, (value, seconds))) == 3
    r = @test_logs eof_compute(rho; ENDLESS..., progress = third)
    @test r.status === :cancelled && verify(rho, r)
    @test length(seen) == 3 && issorted(last.(seen)) && seen[3][1] >= r.lower_bound
    @test eof_compute(rho; progress = (_, _) -> 1).status === :converged
end

@testset "an exception comes back, and the workspace lives on" begin
    Workspace((3, 3)) do ws
        before = eof_compute(rho; workspace = ws).value
        for thrown in (DomainError(1), InterruptException())
            fail = (_, _) -> throw(thrown)
            @test_throws typeof(thrown) eof_compute(rho; workspace = ws, ENDLESS..., progress = fail)
        end
        @test_throws DomainError noise_threshold(tiles(); workspace = ws, progress = (_, _) -> sqrt(-1))
        @test eof_compute(rho; workspace = ws).value == before
    end
end

@testset "a callback can call the library" begin
    inner = Ref(0.0)
    nested(_, _) = (inner[] = eof_compute(rho; progress = (_, _) -> false).value; false)
    @test eof_compute(rho; progress = nested).value == inner[]
end

@testset "callbacks that yield, in tasks that overlap" begin
    function solve(i)
        calls = Ref(0)
        progress(_, _) = (sleep(0.002i); GC.gc(false); (calls[] += 1) > i % 3)
        return eof_compute(rho; ENDLESS..., progress = progress)
    end
    plain(i) = (sleep(0.01i); eof_compute(rho))
    tasks = [[@async solve(i) for i in 1:4]; [Threads.@spawn solve(i) for i in 1:4];
             [@async plain(i) for i in 1:4]]
    results = fetch.(tasks)
    @test [r.status for r in results] == [fill(:cancelled, 8); fill(:converged, 4)]
    @test all(r -> verify(rho, r), results)
end

@testset "a search lets another thread collect" begin
    code = """
        rho = $(repr(rho))
        eof_compute(rho; $ENDLESS..., progress = (_, _) -> true)
        search = Threads.@spawn eof_compute(rho; $ENDLESS...)
        while !isempty(LibEOF.IDLE)  # until the search has taken the workspace
            GC.safepoint()
            Libc.systemsleep(0.01)
        end
        Libc.systemsleep(0.5)
        GC.gc()
        Libc.systemsleep(0.5)
        print(isempty(LibEOF.IDLE) ? "searching" : "ended")"""
    @test withenv(() -> read(julia(code), String), "JULIA_NUM_THREADS" => "2") == "searching"
end

@testset "signals during a search" begin
    code = """
        ccall(:jl_exit_on_sigint, Cvoid, (Cint,), 0)
        rho = $(repr(rho))
        endless() = eof_compute(rho; $ENDLESS..., progress = once)
        told = Ref(false)
        once(_, seconds) = seconds > 0.1 && !told[] && (println("searching"); told[] = true; false)
        try endless() catch e; println(typeof(e)) end
        println(eof_compute(rho).status)
        told[] = false
        endless()"""
    child = open(pipeline(julia(code); stderr = devnull))
    signal(number) = (line = readline(child); sleep(0.2); kill(child, number); line)
    @test signal(Base.SIGINT) == "searching"
    @test [readline(child), readline(child)] == ["InterruptException", "converged"]
    @test signal(Base.SIGTERM) == "searching"
    @test timedwait(() -> process_exited(child), 30.0) === :ok
    @test child.termsignal != 6  # Go aborts if a finalizer enters it from the signal's handler
    kill(child, Base.SIGKILL)
end
