// The module wend._wend, on which the package's Python classes are built. wend/_wend.pyi has its
// types.
#include <array>

#include "native/columns.hpp"
#include "native/ctrl_c.hpp"
#include "native/cursor.hpp"
#include "native/elements.hpp"

namespace wend::python {
namespace {

/// Message, line, column and hint, as wend.Error and wend.Notice take them.
py::tuple partsOf(std::string_view message, const std::optional<Position>& position,
                  std::string_view hint) {
  return py::make_tuple(readable(message), toPython(position ? Value(position->line) : Value()),
                        toPython(position ? Value(position->column) : Value()),
                        hint.empty() ? py::object(py::none()) : readable(hint));
}

py::list partsOf(const std::vector<Notice>& notices) {
  py::list all;
  for (const Notice& notice : notices) {
    all.append(partsOf(notice.message, notice.position, notice.hint));
  }
  return all;
}

void translateError(std::exception_ptr failure) {
  constexpr std::array kKinds = {"syntax",     "semantic",   "unsupported", "type",
                                 "argument",   "arithmetic", "data",        "import",
                                 "connection", "database",   "limit",       "cancelled"};
  static_assert(kKinds.size() == static_cast<std::size_t>(ErrorKind::Cancelled) + 1);
  try {
    if (failure) std::rethrow_exception(std::move(failure));
  } catch (const Error& error) {
    const py::object type = fromPackage("wend._errors", "Error");
    const char* kind = kKinds.at(static_cast<std::size_t>(error.kind()));
    PyErr_SetObject(type.ptr(),
                    type(kind, *partsOf(error.what(), error.position(), error.hint())).ptr());
  }
}

std::vector<std::string> stringsOf(py::handle strings) {
  std::vector<std::string> all;
  for (const py::handle string : strings) all.push_back(string.cast<std::string>());
  return all;
}

py::object pythonStrings(const std::vector<std::string>& strings) {
  return toPython(List(strings.begin(), strings.end()));
}

ImportRequest requestOf(const py::kwargs& given) {
  const auto text = [&](const char* name) { return given[name].cast<std::string>(); };
  ImportRequest request{.graph = text("graph"),
                        .keyColumn = text("key"),
                        .fromColumn = text("source"),
                        .toColumn = text("target"),
                        .columns = stringsOf(given["columns"]),
                        .delimiter = text("delimiter"),
                        .encoding = text("encoding"),
                        .replace = given["replace"].cast<bool>(),
                        .skipBadRows = given["skip_bad_rows"].cast<bool>(),
                        .decimal = text("decimal"),
                        .nullWords = stringsOf(given["null_words"])};
  for (const py::handle source : given["nodes"]) request.nodes.push_back(importFileOf(source));
  for (const py::handle source : given["edges"]) request.edges.push_back(importFileOf(source));
  return request;
}

py::tuple importGraph(Link& link, const py::kwargs& given) {
  const ImportRequest request = requestOf(given);
  ImportReport report;
  Link::Turn(link).run([&](Database& database) { report = database.import(request); });
  py::list tables;
  for (const ImportedTable& table : report.tables) {
    tables.append(
        py::make_tuple(table.name, table.holdsEdges, table.rows, pythonStrings(table.properties)));
  }
  return py::make_tuple(report.graph, tables, report.firstQuery, partsOf(report.notices));
}

void defineLink(py::module_& module) {
  py::class_<Link, std::shared_ptr<Link>>(module, "Link", py::is_final())
      .def(py::init([](const std::string& location, bool readOnly, bool create, bool fileAccess,
                       const py::list& replicas) {
        return std::make_shared<Link>(
            location, OpenOptions{readOnly, create, fileAccess, stringsOf(replicas)});
      }))
      .def("closed", &Link::closed)
      .def("close", &Link::close)
      .def("cancel", &Link::cancel)
      .def("import_graph", importGraph)
      .def("set", [](Link& link, const std::string& option,
                     const std::string& value) { Link::Turn(link).database().set(option, value); })
      .def("options", [](Link& link) { return toPython(Link::Turn(link).database().options()); })
      .def("in_transaction", [](Link& link) { return Link::Turn(link).database().inTransaction(); })
      .def("use",
           [](Link& link, const std::string& graph) {
             Link::Turn(link).run([&](Database& database) { database.use(graph); });
           })
      .def("suggest_graph", [](Link& link) {
        std::string statement;
        Link::Turn(link).run([&](Database& database) { statement = database.suggestGraph(); });
        return statement;
      });
}

void defineCursor(py::module_& module) {
  py::class_<Cursor>(module, "Cursor", py::is_final())
      .def(py::init<std::shared_ptr<Link>, const std::string&, const py::dict&>())
      .def("columns", [](const Cursor& cursor) { return pythonStrings(cursor.columns()); })
      .def("notices", [](const Cursor& cursor) { return partsOf(cursor.notices()); })
      .def("changes",
           [](const Cursor& cursor) {
             const Changes& c = cursor.changes();
             return py::make_tuple(c.nodesCreated, c.nodesDeleted, c.relationshipsCreated,
                                   c.relationshipsDeleted, c.propertiesSet, c.labelsAdded,
                                   c.labelsRemoved, c.indexesAdded, c.indexesRemoved,
                                   c.constraintsAdded, c.constraintsRemoved);
           })
      .def("next", &Cursor::next)
      .def("peek", &Cursor::peek)
      .def("read_columns", &Cursor::readColumns)
      .def("read_features", &Cursor::readFeatures)
      .def("close", &Cursor::close);
}

}  // namespace
}  // namespace wend::python

PYBIND11_MODULE(_wend, module) {  // NOLINT: pybind11's macro
  using namespace wend::python;
  py::register_local_exception_translator(translateError);
  defineElements(module);
  defineLink(module);
  defineCursor(module);
  module.def("version", &wend::version);
  module.def("set_main_thread", &CtrlC::setMainThread);
}
