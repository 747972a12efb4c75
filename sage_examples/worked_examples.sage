r"""
The paper's worked examples, with the projection S_{j+2} in place of S_{j+1}.

Small steps::

    sage: from vzeck.algorithms import trace
    sage: trace((2, -2), "small_steps")
    v = (2, -2), k = 3
    small step: X_{-3} = (-1, -1), 2 times
    small step: X_{-1} = (1, 0), 4 times
    j = j_ssb = 18
    S_{20}(v) = 2(35890) - 2(19513) mod 66012 = 32754
    32754 = 19513 + 10609 + 1705 + 927
          = x_{18} + x_{17} + x_{14} + x_{13}
          = x_{20-2} + x_{20-3} + x_{20-6} + x_{20-7}
    (2, -2) = X_{-2} + X_{-3} + X_{-6} + X_{-7}
    sage: trace((3, 0), "small_steps").j
    8

Large steps::

    sage: [step.index for step in trace((2, -2), "large_steps").steps]
    [4, 3, 1, 3, 1]
    sage: [trace(v, "large_steps").j for v in [(2, -2), (3, 0)]]
    [16, 7]

The projection as the paper prints it::

    sage: import vzeck
    sage: vzeck.zeckendorf(vzeck.project((2, -2), 19), 3)
    17808 = x_{12} + x_{13} + x_{16} + x_{17}
"""
