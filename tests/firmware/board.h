/* What the test firmware needs of a board under QEMU. */
#ifndef BOARD_H
#define BOARD_H

/* Prints through semihosting. */
void say(const char *text);

/* Its result becomes QEMU's exit status. */
int main(void);

#endif
