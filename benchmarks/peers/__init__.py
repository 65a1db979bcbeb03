"""cylshell beside other shell programs, at the same accuracy. Run `python -m benchmarks.peers`."""
