r"""
A tour of vzeck. Check it with ``sage -t tour.sage``, or paste the lines into Sage.

Sage's vectors and integers go in as they are::

    sage: import vzeck
    sage: r = vzeck.decompose(vector(ZZ, [2, -2])); r
    (2, -2) = X_{-2} + X_{-3} + X_{-6} + X_{-7}
    sage: r.indices, r.word, r.rank
    ((2, 3, 6, 7), '1100110', 74)
    sage: vector(r) == sum(map(vector, r.summands))
    True
    sage: vzeck.decompose((factorial(10^4), -1)).max_index
    269485

The rows of a matrix are a batch::

    sage: vzeck.decompose_many(matrix(ZZ, [[2, -2], [3, 0]])).summand_counts.tolist()
    [4, 2]

The representations are a group, and can be counted through::

    sage: from vzeck.sage import Region, Representations
    sage: R = Representations(3)
    sage: R((1, 0)) + R((1, 0))
    (2, 0) = X_{-4}
    sage: [vector(R.unrank(i)) for i in range(4)]
    [(0, 0), (1, 0), (0, 1), (1, 1)]
    sage: R(r).word().number_of_factors(2)
    4
    sage: Region(100, 3).cardinality() == vzeck.kbonacci(102, 3)
    True
"""
