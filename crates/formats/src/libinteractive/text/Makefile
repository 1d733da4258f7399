.PHONY: test run

# Runs the solution on all examples.
test:
	@sh run.sh

# Runs it on standard input.
run:
	@sh run.sh -
