// The calls that differ between the versions of libpqxx that wend supports: 6.4, and 7.8 to 8.
// Only postgres_link.cpp includes this. scripts/test-newest tries the versions that Debian 12
// lacks.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// cmake/Dependencies.cmake says when this is needed. libpqxx 7.8 looks at the feature's macro.
#ifdef WEND_PQXX_LACKS_SOURCE_LOCATION
#include <source_location>
#include <version>
#undef __cpp_lib_source_location
#endif

#include <pqxx/pqxx>

#if PQXX_VERSION_MAJOR < 7
#include <pqxx/tablewriter>
#endif

namespace wend {

/// Values in PostgreSQL's text format, where nothing stands for NULL.
using PostgresTexts = std::vector<std::optional<std::string>>;

#if PQXX_VERSION_MAJOR < 7

// Version 6.4 deprecates the only way to forbid a silent reconnect, and the only way to COPY rows
// whose width is not known at compile time.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

inline void forbidReconnecting(pqxx::connection& connection) {
  connection.inhibit_reactivation(true);
}

using PqxxCopy = pqxx::tablewriter;

inline PqxxCopy beginCopy(pqxx::transaction_base& session, const std::string& table) {
  return {session, table};
}

inline void writeCopyRow(PqxxCopy& copy, const PostgresTexts& row) {
  std::string line;
  for (const auto& text : row) {
    if (&text != &row.front()) line += '\t';
    if (!text) line += "\\N";
    for (const char c : text ? std::string_view(*text) : std::string_view()) {
      const std::size_t special = std::string_view("\\\t\n\r").find(c);
      if (special != std::string_view::npos) line += '\\';
      line += special != std::string_view::npos ? std::string_view("\\tnr")[special] : c;
    }
  }
  copy.write_raw_line(line);
}

#pragma GCC diagnostic pop

/// Calls `run` with the arguments in libpqxx's form, which refers to their text.
template <class Run>
pqxx::result withParameters(const PostgresTexts& arguments, Run run) {
  std::vector<const char*> pointers;
  for (const auto& argument : arguments) pointers.push_back(argument ? argument->c_str() : nullptr);
  return run(pqxx::prepare::make_dynamic_params(pointers));
}

#else

/// From version 7 on, a connection never reconnects.
inline void forbidReconnecting(pqxx::connection& /*connection*/) {}

using PqxxCopy = pqxx::stream_to;

inline PqxxCopy beginCopy(pqxx::transaction_base& session, const std::string& table) {
  return pqxx::stream_to::raw_table(session, table);
}

inline void writeCopyRow(PqxxCopy& copy, const PostgresTexts& row) { copy.write_row(row); }

template <class Run>
pqxx::result withParameters(const PostgresTexts& arguments, Run run) {
  pqxx::params parameters;
  for (const auto& argument : arguments) {
    if (argument) {
      parameters.append(pqxx::zview(*argument));
    } else {
      parameters.append();
    }
  }
  return run(parameters);
}

#endif

// Version 7.10 deprecates exec_params() and exec_prepared() for overloads of exec().
#if PQXX_VERSION_MAJOR * 100 + PQXX_VERSION_MINOR < 710

inline pqxx::result execText(pqxx::transaction_base& session, const std::string& text,
                             const PostgresTexts& arguments) {
  return withParameters(arguments, [&](const auto& all) { return session.exec_params(text, all); });
}

inline pqxx::result execPrepared(pqxx::transaction_base& session, const std::string& name,
                                 const PostgresTexts& arguments) {
  return withParameters(arguments,
                        [&](const auto& all) { return session.exec_prepared(name, all); });
}

#else

inline pqxx::result execText(pqxx::transaction_base& session, const std::string& text,
                             const PostgresTexts& arguments) {
  return withParameters(arguments, [&](const auto& all) { return session.exec(text, all); });
}

inline pqxx::result execPrepared(pqxx::transaction_base& session, const std::string& name,
                                 const PostgresTexts& arguments) {
  return withParameters(arguments,
                        [&](const auto& all) { return session.exec(pqxx::prepped(name), all); });
}

#endif

}  // namespace wend
