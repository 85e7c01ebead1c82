// Debian's compiler for Xtensa comes with no C library.
#pragma once

#include <stddef.h>

extern "C" {
void *memmove(void *, const void *, size_t);
int strcmp(const char *, const char *);
size_t strlen(const char *);
char *strncpy(char *, const char *, size_t);
}
