#include "native/values.hpp"

namespace wend::python {
namespace {

/// Deeper than the engine takes, and shallow enough for any stack. It also ends a list that holds
/// itself.
constexpr int kDeepest = 600;

py::object stolen(PyObject* object) {
  if (object == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(object);
}

py::object conversion(const char* name) { return fromPackage("wend._conversions", name); }

[[noreturn]] void refuse(PyObject* type, py::handle object, const char* cause) {
  PyErr_Clear();
  PyErr_SetObject(type, conversion("refusal")(object, cause).ptr());
  throw py::error_already_set();
}

std::string textOf(py::handle string) {
  Py_ssize_t size = 0;
  const char* bytes = PyUnicode_AsUTF8AndSize(string.ptr(), &size);
  if (bytes == nullptr) refuse(PyExc_TypeError, string, "is not valid Unicode");
  return {bytes, static_cast<std::size_t>(size)};
}

std::int64_t integerOf(py::handle number) {
  int overflow = 0;
  const std::int64_t integer = PyLong_AsLongLongAndOverflow(number.ptr(), &overflow);
  if (overflow != 0) refuse(PyExc_OverflowError, number, "does not fit in 64 bits");
  return integer;
}

Value valueOf(py::handle object, int depth);

// Converting an item may run Python code, which could change its container. So both read a copy.
List listOf(py::handle sequence, int depth) {
  const py::tuple items(stolen(PySequence_Tuple(sequence.ptr())));
  List list;
  list.reserve(items.size());
  for (const py::handle item : items) list.push_back(valueOf(item, depth));
  return list;
}

Map mapOf(py::handle dict, int depth) {
  Map map;
  for (const auto& [key, item] : py::dict(stolen(PyDict_Copy(dict.ptr())))) {
    if (!py::isinstance<py::str>(key)) refuse(PyExc_TypeError, key, "cannot be a key of a map");
    map.emplace(textOf(key), valueOf(item, depth));
  }
  return map;
}

Value valueOf(py::handle object, int depth) {
  PyObject* const raw = object.ptr();
  if (object.is_none()) return {};
  if (PyBool_Check(raw)) return raw == Py_True;
  if (PyLong_Check(raw)) return integerOf(object);
  if (PyUnicode_Check(raw)) return textOf(object);
  if (PyFloat_Check(raw)) return PyFloat_AsDouble(raw);
  if (depth == kDeepest) refuse(PyExc_OverflowError, object, "is nested too deeply");
  if (PyList_Check(raw) || PyTuple_Check(raw)) return listOf(object, depth + 1);
  if (PyDict_Check(raw)) return mapOf(object, depth + 1);
  if (py::isinstance<Value>(object)) return object.cast<Value>();
  if (py::isinstance<Node>(object)) return object.cast<Node>();
  if (py::isinstance<Relationship>(object)) return object.cast<Relationship>();
  if (py::isinstance<Path>(object)) return object.cast<Path>();
  return valueOf(conversion("simplify")(object), depth + 1);
}

py::object stringOf(const std::string& text) {
  PyObject* string = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), nullptr);
  if (string == nullptr) {
    PyErr_Clear();
    refuse(PyExc_TypeError, py::bytes(text), "is stored as text, but is not UTF-8");
  }
  return stolen(string);
}

}  // namespace

py::object fromPackage(const char* module, const char* name) {
  // A module that is loaded is found far faster than the import machinery would find it.
  const py::handle loaded = PyDict_GetItemString(PyImport_GetModuleDict(), module);
  return loaded ? loaded.attr(name) : py::module_::import(module).attr(name);
}

Value fromPython(py::handle object) { return valueOf(object, 0); }

py::object toPython(const Value& value) {
  switch (value.type()) {
    case ValueType::Null: return py::none();
    case ValueType::Boolean: return py::bool_(value.as<bool>());
    case ValueType::Integer: return stolen(PyLong_FromLongLong(value.as<std::int64_t>()));
    case ValueType::Float: return stolen(PyFloat_FromDouble(value.as<double>()));
    case ValueType::String: return stringOf(value.as<std::string>());
    case ValueType::List: return py::list(toTuple(value.as<List>()));
    case ValueType::Map: {
      py::dict dict;
      for (const auto& [key, item] : value.as<Map>()) dict[stringOf(key)] = toPython(item);
      return dict;
    }
    case ValueType::Node: return py::cast(Node(value.as<Node>()));
    case ValueType::Relationship: return py::cast(Relationship(value.as<Relationship>()));
    case ValueType::Path: return py::cast(Path(value.as<Path>()));
    case ValueType::Temporal: {
      const auto& time = value.as<Temporal>();
      return conversion("from_temporal")(value.toString(), static_cast<int>(time.kind), time.day,
                                         time.nanosecond, time.offset, time.zone);
    }
    case ValueType::Duration: {
      const auto& span = value.as<Duration>();
      return conversion("Duration")(span.months, span.days, span.seconds, span.nanoseconds);
    }
    case ValueType::Point: {
      const auto& point = value.as<Point>();
      return conversion("Point")(point.x, point.y, toPython(point.z ? Value(*point.z) : Value()),
                                 point.geographic);
    }
  }
  return py::none();
}

py::tuple toTuple(const List& values) {
  py::tuple tuple(values.size());
  for (Py_ssize_t i = 0; i < std::ssize(values); ++i) {
    PyTuple_SetItem(tuple.ptr(), i, toPython(values[static_cast<std::size_t>(i)]).release().ptr());
  }
  return tuple;
}

void rethrowFrom(const std::string& place) {
  try {
    throw;
  } catch (const py::error_already_set& error) {
    if (!error.matches(PyExc_TypeError) && !error.matches(PyExc_OverflowError)) throw;
    PyErr_SetObject(error.matches(PyExc_TypeError) ? PyExc_TypeError : PyExc_OverflowError,
                    py::str("{}: {}").format(readable(place), error.value()).ptr());
  }
  throw py::error_already_set();
}

py::str readable(std::string_view text) {
  return stolen(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

}  // namespace wend::python
