"""An ad server and its individual visitors. It counts what each has seen, and knows no classes."""

import numpy as np


def serve(rng, ads_by_visitor, goals, caps):
    """One period. Each impression goes to the line that is furthest behind among those that the
    visitor may still see. Lines with a cap go before those with none."""
    visits = rng.permutation(np.repeat(np.arange(len(ads_by_visitor)), ads_by_visitor))
    seen = [[0] * len(ads_by_visitor) for _ in goals]
    served = [0] * len(goals)
    for visitor in visits.tolist():
        waiting = [
            (cap is None, served[line] / goals[line], line)
            for line, cap in enumerate(caps)
            if served[line] < goals[line] and (cap is None or seen[line][visitor] < cap)
        ]
        if waiting:
            line = min(waiting)[-1]
            served[line] += 1
            seen[line][visitor] += 1
    return served
