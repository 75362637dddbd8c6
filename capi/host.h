/* What the shims and the Go side need to live inside someone else's process. */
#ifndef LIBEOF_HOST_H
#define LIBEOF_HOST_H

#include <fenv.h>

#include "eof.h"

/* The host's state, kept for the length of a call. */
typedef struct host_frame {
    fenv_t environment;
    struct host_frame *outer; /* a progress callback may call the library again */
} host_frame;

/* Returns LIBEOF_OK, with the floating-point state reset, if Go may be entered. */
int host_enter(host_frame *frame);
void host_leave(host_frame *frame);

void host_reset_floating_point(void);
int host_progress(eof_progress_fn progress, double value, int64_t evaluations, double seconds, uintptr_t data);
static inline uintptr_t host_progress_data(const eof_options *options) { return (uintptr_t)options->progress_data; }
int host_cpu_count(void);

/* Stores the calling thread's error message, and returns the code. */
int host_fail(int code, const char *format, ...) __attribute__((format(printf, 2, 3)));
void host_set_message(const char *text, size_t length);

#endif
