"""The paper's experiments, and ours. Run `python -m benchmarks.policies [--full]`."""
