r"""
At k = 4 the index J grows like a logarithm, but the large-steps bound like a power::

    sage: import vzeck
    sage: from vzeck.algorithms import large_steps_bound
    sage: vectors = [(10^e, 0, 0) for e in (2..8)]
    sage: [vzeck.decompose(v).max_index for v in vectors]
    [24, 35, 47, 58, 69, 81, 92]
    sage: [large_steps_bound(v) for v in vectors]
    [109, 239, 395, 1103, 2401, 5443, 11775]

The cause is that the small roots differ in size. The proved exponent is 1 - rho, and the measured
one is larger::

    sage: sizes = [RR(abs(z)) for z in vzeck.statistics.roots(4)]
    sage: rho = log(sizes[1]) / log(sizes[3]); (1 - rho).n(digits=3)
    0.214
    sage: (log(RR(large_steps_bound((10^14, 0, 0)) / 11775)) / log(RR(10^6))).n(digits=2)
    0.36
"""
