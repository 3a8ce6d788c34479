/* The module codb._engine: the calls of codb.h, on bytes. codb/_engine.pyi describes it.
 *
 * It is C, because Python ends a daemon thread at exit by unwinding its stack, and that aborts in
 * a C++ frame whose runtime is linked statically.
 */
#define Py_LIMITED_API 0x030A0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "api/codb.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static const char capsule_name[] = "codb._engine.Handle";

/* Texts, one after another. It grows while the interpreter's lock is not held. */
typedef struct {
  char* bytes;
  size_t length;
  size_t capacity;
} Texts;

static bool append(Texts* texts, bool after_comma, const char* text, size_t length) {
  const size_t needed = texts->length + length + 1;
  if (needed > texts->capacity) {
    const size_t capacity = needed + needed / 2;
    char* const bytes = realloc(texts->bytes, capacity);
    if (bytes == NULL) return false;
    texts->bytes = bytes;
    texts->capacity = capacity;
  }
  if (after_comma && texts->length > 0) texts->bytes[texts->length++] = ',';
  memcpy(texts->bytes + texts->length, text, length);
  texts->length += length;
  return true;
}

typedef struct {
  /* Only the main thread handles signals, so no other needs the lock before the call ends. */
  int is_on_main_thread;
  int gives_records;
  PyThreadState* thread;
  Texts results;
  Texts diagnostics;
  bool is_out_of_memory;
} Call;

/* Runs the handlers of any signals that have come, and says whether one raised an exception. */
static bool is_interrupted(Call* call) {
  PyEval_RestoreThread(call->thread);
  const bool has_raised = PyErr_CheckSignals() != 0;
  call->thread = PyEval_SaveThread();
  return has_raised;
}

static int listen_to(void* context, codb_event event, const char* text, size_t length) {
  Call* const call = context;
  switch (event) {
  case CODB_RESULT:
    call->is_out_of_memory |= !append(&call->results, call->gives_records != 0, text, length);
    break;
  case CODB_DIAGNOSTIC:
    call->is_out_of_memory |= !append(&call->diagnostics, true, text, length);
    break;
  case CODB_PROGRESS: return call->is_on_main_thread != 0 && is_interrupted(call);
  }
  return call->is_out_of_memory;
}

static void begin(Call* call) { call->thread = PyEval_SaveThread(); }

static const char* bytes_of(Texts texts) { return texts.length > 0 ? texts.bytes : ""; }

/* Takes the lock back, and gives (status, results, diagnostics), or NULL with an exception. */
static PyObject* end(Call* call, codb_status status) {
  PyEval_RestoreThread(call->thread);
  PyObject* reply = NULL;
  if (call->is_out_of_memory) {
    PyErr_NoMemory();
  } else if (PyErr_Occurred() == NULL) {
    reply = Py_BuildValue("iy#y#", (int)status, bytes_of(call->results),
                          (Py_ssize_t)call->results.length, bytes_of(call->diagnostics),
                          (Py_ssize_t)call->diagnostics.length);
  }
  free(call->results.bytes);
  free(call->diagnostics.bytes);
  return reply;
}

/* In the headers of some later Pythons, Py_RETURN_NONE omits the reference that 3.10 needs. */
static PyObject* none(void) { return Py_NewRef(Py_None); }

/* The next two are converters for PyArg_ParseTuple. */

static int to_session(PyObject* handle, void* session) {
  *(codb_session**)session = PyCapsule_GetPointer(handle, capsule_name);
  return *(codb_session**)session != NULL;
}

static int to_text(PyObject* bytes, void* text) {
  char* start = NULL;
  Py_ssize_t length = 0;
  if (PyBytes_AsStringAndSize(bytes, &start, &length) != 0) return false;
  *(codb_text*)text = (codb_text){start, (size_t)length};
  return true;
}

static void drop_handle(PyObject* handle) {
  codb_close(PyCapsule_GetPointer(handle, capsule_name));
}

static PyObject* engine_open(PyObject* Py_UNUSED(module), PyObject* arguments) {
  Call call = {0};
  const char* options = NULL;
  if (PyArg_ParseTuple(arguments, "sp", &options, &call.is_on_main_thread) == 0) return NULL;
  codb_session* session = NULL;
  begin(&call);
  PyObject* const reply = end(&call, codb_open(options, listen_to, &call, &session));
  if (reply != NULL && session == NULL) return Py_BuildValue("ON", Py_None, reply);
  PyObject* const handle = reply == NULL ? NULL : PyCapsule_New(session, capsule_name, drop_handle);
  if (handle != NULL) return Py_BuildValue("NN", handle, reply);
  codb_close(session);
  Py_XDECREF(reply);
  return NULL;
}

static PyObject* engine_define(PyObject* Py_UNUSED(module), PyObject* arguments) {
  Call call = {0};
  codb_session* session = NULL;
  codb_text text = {0};
  if (PyArg_ParseTuple(arguments, "O&O&p", to_session, &session, to_text, &text,
                       &call.is_on_main_thread) == 0)
    return NULL;
  begin(&call);
  return end(&call, codb_define(session, text, listen_to, &call));
}

static PyObject* engine_run(PyObject* Py_UNUSED(module), PyObject* arguments) {
  Call call = {0};
  codb_session* session = NULL;
  const char* command = NULL;
  const char* options = NULL;
  PyObject* inputs = NULL; /* a tuple, so no other thread can take a text out of it */
  if (PyArg_ParseTuple(arguments, "O&ssO!pp", to_session, &session, &command, &options,
                       &PyTuple_Type, &inputs, &call.gives_records, &call.is_on_main_thread) == 0)
    return NULL;
  const Py_ssize_t count = PyTuple_Size(inputs);
  codb_text* const texts = PyMem_Calloc((size_t)count, sizeof *texts);
  if (texts == NULL) return PyErr_NoMemory();
  Py_ssize_t taken = 0;
  while (taken < count && to_text(PyTuple_GetItem(inputs, taken), &texts[taken]) != 0) ++taken;
  PyObject* reply = NULL;
  if (taken == count) {
    begin(&call);
    reply = end(&call, codb_run(session, command, options, texts, (size_t)count, listen_to, &call));
  }
  PyMem_Free(texts);
  return reply;
}

static PyObject* engine_cancel(PyObject* Py_UNUSED(module), PyObject* handle) {
  codb_session* session = NULL;
  if (to_session(handle, &session) == 0) return NULL;
  codb_cancel(session);
  return none();
}

static PyObject* engine_close(PyObject* Py_UNUSED(module), PyObject* handle) {
  codb_session* session = NULL;
  if (to_session(handle, &session) == 0) return NULL;
  codb_close(session);
  return none();
}

static PyObject* engine_version(PyObject* Py_UNUSED(module), PyObject* Py_UNUSED(nothing)) {
  return PyUnicode_FromString(codb_version());
}

static PyMethodDef functions[] = {
    {"open", engine_open, METH_VARARGS, NULL},
    {"define", engine_define, METH_VARARGS, NULL},
    {"run", engine_run, METH_VARARGS, NULL},
    {"cancel", engine_cancel, METH_O, NULL},
    {"close", engine_close, METH_O, NULL},
    {"version", engine_version, METH_NOARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef engine = {
    .m_base = PyModuleDef_HEAD_INIT, .m_name = "codb._engine", .m_methods = functions};

/* NOLINTNEXTLINE(readability-identifier-naming): Python looks for this name */
PyMODINIT_FUNC PyInit__engine(void) { return PyModuleDef_Init(&engine); }
