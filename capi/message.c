/* Error messages. Each thread's lives on the heap: Go makes this library's
 * thread-local storage static, and dlopen has very little of that to give. */
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "host.h"

static pthread_key_t key;
static int have_key;

__attribute__((constructor)) static void create_key(void) { have_key = pthread_key_create(&key, free) == 0; }

static char *message(void) {
    char *text = have_key ? pthread_getspecific(key) : NULL;
    if (have_key && !text && (text = calloc(1, HOST_MESSAGE_SIZE)) && pthread_setspecific(key, text) != 0) {
        free(text);
        return NULL;
    }
    return text;
}

int host_fail(int code, const char *format, ...) {
    char *text = message();
    if (text) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(text, HOST_MESSAGE_SIZE, format, arguments);
        va_end(arguments);
    }
    return code;
}

void host_set_message(const char *text, size_t length) { host_fail(0, "%.*s", (int)length, text); }

const char *eof_last_error(void) {
    const char *text = message();
    return text ? text : "";
}

const char *eof_error_text(int code) {
    switch (code) {
    case LIBEOF_OK: return "no error";
    case LIBEOF_ERROR_NULL: return "a required pointer is NULL";
    case LIBEOF_ERROR_SIZE: return "a dimension, count, capacity or struct size is wrong";
    case LIBEOF_ERROR_NOT_FINITE: return "an entry is not finite";
    case LIBEOF_ERROR_NOT_HERMITIAN: return "the matrix is not Hermitian";
    case LIBEOF_ERROR_TRACE: return "the trace is not 1";
    case LIBEOF_ERROR_NOT_POSITIVE: return "the matrix has a negative eigenvalue";
    case LIBEOF_ERROR_OPTION: return "an option or argument is out of range";
    case LIBEOF_ERROR_DIMENSION: return "the total dimension is past a limit";
    case LIBEOF_ERROR_RANK: return "the rank is past max_rank";
    case LIBEOF_ERROR_MEMORY: return "the workspace needs too much memory";
    case LIBEOF_ERROR_NO_RESULT: return "the last call left nothing of this kind to fetch";
    case LIBEOF_ERROR_BUSY: return "another call is using the workspace";
    case LIBEOF_ERROR_HANDLE: return "the pointer is not a live workspace";
    case LIBEOF_ERROR_FORKED: return "the process was forked after the library was loaded";
    case LIBEOF_ERROR_INTERNAL: return "a fault in the library, or a bad address";
    case LIBEOF_ERROR_ABANDONED: return "the progress callback abandoned the call";
    default: return "unknown error code";
    }
}
