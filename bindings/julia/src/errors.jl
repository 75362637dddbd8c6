# The exceptions that the package throws.

"A state or an option was refused. Its `msg` names the cause and the remedy."
struct InputError <: Exception
    msg::String
end

"The library could not be built, loaded or run, or a workspace was busy or closed. Its `msg` says which."
struct LibraryError <: Exception
    msg::String
end

Base.showerror(io::IO, e::Union{InputError,LibraryError}) = print(io, nameof(typeof(e)), ": ", e.msg)

refuse(name::Union{Symbol,String}, value, wanted::String) =
    throw(InputError("$name is $(repr(value; context = :limit => true)); it must be $wanted"))
