// Debian's compiler for Xtensa comes with no C library.
#pragma once

#include <stddef.h>

extern "C" {
void *memmove(void *, const void *, size_t);
int strcmp(const char *, const char *);
int strncmp(const char *, const char *, size_t);
size_t strlen(const char *);
}
