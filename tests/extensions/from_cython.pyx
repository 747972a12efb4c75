from cpython.object cimport PyObject
from cpython.ref cimport Py_DECREF
from libc.stdint cimport int64_t, uint64_t
from vzeck_api cimport VZECK_OK, vzeck, vzeck_import, vzeck_plan

vzeck_import()


def mask(int64_t a, int64_t b):
    """The mask of (a, b)."""
    cdef vzeck_plan *plan
    cdef int64_t[2] v = [a, b]
    cdef uint64_t[3] words
    cdef int code
    vzeck.plan_new(3, &plan)
    with nogil:
        code = vzeck.decompose(plan, v, 1, words, 3, NULL)
    vzeck.plan_free(plan)
    if code != VZECK_OK:
        raise RuntimeError(f"vzeck returned {code}")
    return int.from_bytes((<char *>words)[:sizeof(words)], "little")


def big_mask(v):
    """The mask of any vector, as an mpz."""
    cdef PyObject *result
    vzeck.decompose_mpz(v, &result)
    found = <object>result
    Py_DECREF(found)  # the reference that vzeck handed over
    return found
