/* JavaScript cannot make a pointer to a function of its own. So the module imports one callback,
 * and gives its address back. */
#include "api/codb.h"

__attribute__((import_module("host"), import_name("on_event"))) int
on_event(void* context, codb_event event, const char* text, size_t length);

__attribute__((export_name("callback"))) codb_callback callback(void) { return on_event; }
