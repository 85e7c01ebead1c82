#include "check.h"
#include <stdio.h>

void say(const char *text) {
    fputs(text, stdout);
}

int main(void) {
    check_vectors();
    check_limits();
    check_contract();
    return check_summary();
}
