#include "conversions.hpp"

namespace contourmatch::python {
namespace {

void raise_as(const char* class_name, const Error& error) {
  const nb::object type = nb::module_::import_("contourmatch._errors").attr(class_name);
  PyErr_SetObject(type.ptr(), decoded(error.what()).ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise_as("InputError", error);
  } catch (const OptionError& error) {
    raise_as("OptionError", error);
  } catch (const FileError& error) {
    raise_as("FileError", error);
  } catch (const Error& error) {
    raise_as("Error", error);
  }
}

}  // namespace
}  // namespace contourmatch::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param): nanobind's signature.
  using namespace contourmatch::python;
  // A daemon thread may hold a shape when the interpreter exits, which is no fault of the user's.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  module.attr("__version__") = CONTOURMATCH_VERSION;
  bind_shapes(module);
  bind_reading(module);
  bind_operations(module);
  bind_inspection(module);
}
