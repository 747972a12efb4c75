r"""
vzeck's C interface from Sage's ``cython()``::

    sage: import sys, vzeck
    sage: sys.path.append(vzeck.get_include())  # where Cython looks for vzeck_api.pxd
    sage: cython(f'''
    ....: # distutils: include_dirs = {vzeck.get_include()}
    ....: from libc.stdint cimport int64_t, uint64_t
    ....: from vzeck_api cimport VZECK_OK, vzeck, vzeck_import, vzeck_plan
    ....: vzeck_import()
    ....: def mask(int64_t a, int64_t b):
    ....:     cdef vzeck_plan *plan
    ....:     cdef int64_t[2] v = [a, b]
    ....:     cdef uint64_t word
    ....:     vzeck.plan_new(3, &plan)
    ....:     with nogil:
    ....:         code = vzeck.decompose(plan, v, 1, &word, 1, NULL)
    ....:     vzeck.plan_free(plan)
    ....:     return word if code == VZECK_OK else None
    ....: ''')
    sage: all(mask(a, b) == vzeck.decompose((a, b)).mask for a in (-9..9) for b in (-9..9))
    True

A mask that needs more than the one word it was given is reported, not cut::

    sage: mask(10^18, 0) is None
    True
"""
