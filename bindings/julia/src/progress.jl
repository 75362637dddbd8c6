# Runs Julia code on behalf of a search. Every search calls back, with or without `progress`:
# otherwise Ctrl-C, and every other thread that needs the collector, would wait for its end.

const PROGRESS_SECONDS = 0.03
const ABANDON = -1  # the answer that ends a call at once, without a result

mutable struct Relay
    progress::Any
    started::UInt64
    due::Float64
    thrown::Union{Nothing,Some{Any}}
end

function report(relay::Relay, value::Float64)::Bool
    GC.safepoint()
    seconds = (time_ns() - relay.started) / 1e9
    (relay.progress === nothing || seconds < relay.due) && return false
    cancel = relay.progress(value, seconds) === true
    relay.due = (time_ns() - relay.started) / 1e9 + PROGRESS_SECONDS
    return cancel
end

function on_progress(value::Cdouble, ::Int64, ::Cdouble, data::Ptr{Cvoid})::Cint
    relay = unsafe_pointer_to_objref(data)::Relay
    relay.thrown === nothing || return ABANDON
    try
        return reenable_sigint(() -> report(relay, value))
    catch e
        relay.thrown = Some{Any}(e)
        return ABANDON
    end
end

const TURNS = Dict{Int,ReentrantLock}()
const TURNS_LOCK = ReentrantLock()

"""
Run a search whose callback may yield, as `println` does. Go needs the calls on a thread to end on
that thread, the latest first. So the task is pinned, and such searches on one thread take turns.
Other calls cannot yield, so they nest properly and need not wait.
"""
function take_turn(search::Function)
    task = current_task()
    sticky, task.sticky = task.sticky, true
    try
        return lock(search, lock(() -> get!(ReentrantLock, TURNS, Threads.threadid()), TURNS_LOCK))
    finally
        task.sticky = sticky
    end
end

"Run `search()` with the callback set in `options`, and then throw whatever the callback threw."
function with_progress(search::Function, options::COptions, progress)
    relay = Relay(progress, time_ns(), 0.0, nothing)
    options.progress = @cfunction(on_progress, Cint, (Cdouble, Int64, Cdouble, Ptr{Cvoid}))
    options.progress_data = pointer_from_objref(relay)
    try
        return GC.@preserve relay (progress === nothing ? search() : take_turn(search))
    finally
        relay.thrown === nothing || throw(something(relay.thrown))
    end
end
