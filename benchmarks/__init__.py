"""Benchmarks beside other tools. `benchmarks/run --help` lists them."""
