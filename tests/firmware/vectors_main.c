#include "board.h"
#include "check.h"

int main(void) {
    check_vectors();
    check_contract();
    return check_summary();
}
