// A TwoSteps manager. As the path is a pipe in CMS, it does not ask for the file to be created.
#include <fcntl.h>
#include <stdio.h>

#include "steps.h"

FILE *message;

int main(int count, char **arguments) {
  long number;
  if (count != 3)
    return 1;
  if (arguments[1][0] == '0') {
    message = fdopen(open(arguments[2], O_WRONLY), "w");
    if (!message || scanf("%ld", &number) != 1)
      return 2;
    puts("The first step's output does not count.");
    fprintf(message, "%ld\n", encode(number));
    return 0;
  }
  if (getchar() != EOF || fopen("input.txt", "r"))
    return 3;
  if (fscanf(fopen(arguments[2], "r"), "%ld", &number) != 1)
    return 4;
  printf("%ld\n", decode(number));
}
