#include "native/elements.hpp"

namespace wend::python {
namespace {

/// What equality and the hash go by. It is the same in the results of different statements.
std::string identityOf(const Entity& entity) { return entity.elementId(); }

std::vector<std::string> identityOf(const Path& path) {
  std::vector<std::string> ids = {identityOf(path.nodes.front())};
  for (const Relationship& step : path.relationships) ids.push_back(identityOf(step));
  return ids;
}

std::size_t hashOf(const std::string& id) { return std::hash<std::string>()(id); }

std::size_t hashOf(const std::vector<std::string>& ids) {
  std::size_t hash = 0;
  for (const std::string& id : ids) hash = 31 * hash + hashOf(id);
  return hash;
}

template <class T>
py::object pythonList(const std::vector<T>& items) {
  return toPython(List(items.begin(), items.end()));
}

/// Being final and without a constructor, the class has no instance that the engine did not make.
template <class T>
py::class_<T> defineValue(py::module_& module, const char* name, const char* doc) {
  py::class_<T> type(module, name, doc, py::is_final());
  type.attr("__module__") = "wend";
  type.def(
          "__eq__", [](const T& a, const T& b) { return identityOf(a) == identityOf(b); },
          py::is_operator())
      .def("__hash__", [](const T& value) { return hashOf(identityOf(value)); })
      .def("__repr__", [](const T& value) { return readable(Value(value).toString()); })
      .def("__copy__", [](const T& value) { return value; })
      .def("__deepcopy__", [](const T& value, py::handle /*memo*/) { return value; });
  return type;
}

template <class T>
py::class_<T> defineEntity(py::module_& module, const char* name, const char* doc) {
  const auto properties = [](const T& entity) { return toPython(entity.properties()); };
  return defineValue<T>(module, name, doc)
      .def_property_readonly(
          "id", [](const T& entity) { return toPython(entity.id()); },
          "The key where that alone is unique in the graph, and otherwise element_id.")
      .def_property_readonly(
          "element_id", [](const T& entity) { return toPython(entity.elementId()); },
          "Table and key as one string, unique in the graph.")
      .def_property_readonly("properties", properties, "The properties, as a new dict.")
      .def("__getitem__",
           [](const T& entity, std::string_view property) {
             const Value value = entity.property(property);
             if (value.isNull()) throw py::key_error(std::string(property));
             return toPython(value);
           })
      .def(
          "get",
          [](const T& entity, std::string_view property, const py::object& otherwise) {
            const Value value = entity.property(property);
            return value.isNull() ? otherwise : toPython(value);
          },
          py::arg("name"), py::arg("default") = py::none(),
          "The property, or the default if it is missing.")
      .def("__contains__",
           [](const T& entity, std::string_view property) {
             return !entity.property(property).isNull();
           })
      .def("__iter__", [=](const T& entity) { return py::iter(properties(entity)); })
      .def(
          "keys", [=](const T& entity) { return py::list(properties(entity)); },
          "The names of the properties.");
}

void defineMakers(py::module_& module) {
  const py::class_<Value> opaque(module, "Value", "A value on its way to the engine.",
                                 py::is_final());
  module.def("temporal", [](int kind, std::int64_t day, std::int64_t nanosecond,
                            std::int32_t offset, std::string zone) {
    return Value(
        Temporal{static_cast<Temporal::Kind>(kind), day, nanosecond, offset, std::move(zone)});
  });
  module.def("duration", [](std::int64_t months, std::int64_t days, std::int64_t seconds,
                            std::int32_t nanoseconds) {
    return Value(Duration{months, days, seconds, nanoseconds});
  });
  module.def("point", [](double x, double y, const py::object& z, bool geographic) {
    return Value(
        Point{geographic, x, y, z.is_none() ? std::nullopt : std::optional(z.cast<double>())});
  });
  module.def("to_cypher", [](py::handle value) { return readable(fromPython(value).toString()); });
}

}  // namespace

void defineElements(py::module_& module) {
  defineEntity<Node>(module, "Node", "A node. node[name] is one of its properties.")
      .def_property_readonly(
          "labels", [](const Node& node) { return pythonList(node.labels()); }, "Its labels.");
  defineEntity<Relationship>(module, "Relationship",
                             "An edge. relationship[name] is one of its properties.")
      .def_property_readonly(
          "type", [](const Relationship& edge) { return toPython(edge.type()); }, "Its type.")
      .def_property_readonly(
          "start", [](const Relationship& edge) { return edge.start(); },
          "The node that it leaves, whichever way a path walks it.")
      .def_property_readonly(
          "end", [](const Relationship& edge) { return edge.end(); }, "The node that it enters.");
  defineValue<Path>(module, "Path", "A path. relationships[i] joins nodes[i] and nodes[i + 1].")
      .def_property_readonly(
          "nodes", [](const Path& path) { return pythonList(path.nodes); }, "Its nodes, in order.")
      .def_property_readonly(
          "relationships", [](const Path& path) { return pythonList(path.relationships); },
          "Its relationships, in order.");
  defineMakers(module);
}

}  // namespace wend::python
