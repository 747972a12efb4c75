r"""
The spiral at k = 3, and the proof by computer that j_lsb is logarithmic.

The constants keep their precision in Sage's fields::

    sage: from vzeck import spiral
    sage: r = RealField(200)(spiral.constants(prec=200).r)
    sage: abs(r^6 - r^4 - r^2 - 1) < 2^-195
    True

The certificate::

    sage: proof = spiral.certify(905/1000); proof
    Each v in Z^2 but 0, (-1, 0) and (0, -1) has a step that shortens it by 0.905:
    ...
    Hence j_lsb <= 33.34 ln |v| + 8.15 for all nonzero v.

It refuses a factor that is false, as this vector shows::

    sage: import vzeck
    sage: v = vector([32106075062035, -95841047201473])
    sage: steps = [vector(vzeck.kbonacci_vector(-n, 3)) for n in range(1, 150)]
    sage: min((v - X) * (v - X) for X in steps) / (v * v) > (904/1000)^2
    True
    sage: spiral.certify(904/1000)
    Traceback (most recent call last):
    ...
    ArithmeticError: could not prove that a step shortens every v by 0.904: ...
"""
