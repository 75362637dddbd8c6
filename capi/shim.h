#ifndef LIBEOF_SHIM_H
#define LIBEOF_SHIM_H

#include "eof.h"

/* Writes a result, or the mark of a failure, into a caller's struct of the given size. */
void shim_write_result(void *to, size_t size, const eof_result *full, int code);

#endif
