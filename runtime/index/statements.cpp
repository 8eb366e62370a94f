#include "runtime/index/statements.hpp"

namespace wend {

IndexReport runIndexStatement(const ast::PathIndexStatement& statement, Connection& /*connection*/,
                              Catalog& /*catalog*/, const Interrupt& /*interrupt*/,
                              const Options& /*options*/) {
  throw Error(ErrorKind::Unsupported, "PATH INDEX is not supported", statement.name.position);
}

void dropOrphanIndexes(Connection& /*connection*/, Catalog& /*catalog*/) {}

}  // namespace wend
