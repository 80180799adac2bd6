"""gdplanner beside other solvers, on the same books. docs/benchmarks.md has the results."""
