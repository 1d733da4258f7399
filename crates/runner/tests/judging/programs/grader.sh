#!/bin/sh
# A legacy grader: the first verdict, and its argument times the first score.
read -r verdict score
echo "$verdict $(($1 * score))"
