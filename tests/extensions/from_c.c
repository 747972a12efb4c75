/* A plain C caller. Each function returns vzeck's code first. */
#define PY_SSIZE_T_CLEAN
#include "vzeck.h"

/* words(operation, k, input, count, width or n, output) -> (code, needed) */
static PyObject *words(PyObject *self, PyObject *args)
{
    int operation, k, code;
    Py_ssize_t count, width;
    size_t needed = 0;
    Py_buffer in, out;
    vzeck_plan *plan;
    if (!PyArg_ParseTuple(args, "Ciy*nnw*", &operation, &k, &in, &count, &width, &out))
        return NULL;
    code = vzeck->plan_new(k, &plan);
    if (code == VZECK_OK) {
        Py_BEGIN_ALLOW_THREADS
        if (operation == 'd')
            code = vzeck->decompose(plan, in.buf, count, out.buf, width, &needed);
        else if (operation == 'c')
            code = vzeck->compose(plan, in.buf, count, width, out.buf);
        else if (operation == 'g')
            code = vzeck->greedy(plan, in.buf, count, out.buf, width, &needed);
        else if (operation == 'p')
            code = vzeck->project(plan, in.buf, width, out.buf);
        else
            code = vzeck->decompose(plan, NULL, count, out.buf, width, NULL);
        Py_END_ALLOW_THREADS
        vzeck->plan_free(plan);
    }
    PyBuffer_Release(&in);
    PyBuffer_Release(&out);
    return code == VZECK_EXCEPTION ? NULL : Py_BuildValue("in", code, (Py_ssize_t)needed);
}

static PyObject *big(PyObject *self, PyObject *args)
{
    int operation, number, code;
    PyObject *in, *out;
    if (!PyArg_ParseTuple(args, "COi", &operation, &in, &number))
        return NULL;
    if (operation == 'd')
        code = vzeck->decompose_mpz(in, &out);
    else if (operation == 'c')
        code = vzeck->compose_mpz(in, number, &out);
    else if (operation == 'g')
        code = vzeck->greedy_mpz(in, number, &out);
    else
        code = vzeck->project_mpz(in, number, &out);
    return code == VZECK_EXCEPTION ? NULL : Py_BuildValue("iN", code, out);
}

static PyMethodDef methods[] = {{"words", words, METH_VARARGS}, {"big", big, METH_VARARGS}, {NULL}};
static PyModuleDef module = {PyModuleDef_HEAD_INIT, "from_c", NULL, -1, methods};

PyMODINIT_FUNC PyInit_from_c(void)
{
    return vzeck_import() ? NULL : PyModule_Create(&module);
}
