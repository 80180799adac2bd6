"""Maximum flows on the network  contract → contract-day → cell (a segment on one day).

The edges from contract-days to cells are never built: targeting is a bitset, and only the
edges that carry flow (the *shares*) are stored. docs/solver.md explains the method.
"""
