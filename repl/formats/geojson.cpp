// A FeatureCollection of RFC 7946, with a feature on each line.
#include "wend/geojson.hpp"

#include <fmt/core.h>

#include "formats/format.hpp"
#include "terminal/text.hpp"

namespace wend::repl {
namespace {

class GeoJson final : public Writer {
 public:
  GeoJson(Columns columns, Output& output) : features_(std::move(columns)), output_(output) {}

  void write(const Row& row) override {
    for (const std::string& feature : features_.of(row)) {
      const std::string text = fmt::format("{}\n{}", started_ ? "," : kOpening, feature);
      started_ = true;
      output_.write(output_.isScreen() ? printable(text, "\n") : text);
    }
  }

  void finish(bool whole) override {
    // A collection that an error has cut short stays open, so that no program takes it for whole.
    if (started_) output_.write(whole ? "\n]}\n" : "\n");
    if (!started_ && whole) output_.write(fmt::format("{}]}}\n", kOpening));
  }

  std::vector<Notice> notices() const override { return features_.notices(); }

 private:
  static constexpr std::string_view kOpening = R"({"type":"FeatureCollection","features":[)";

  GeoJsonFeatures features_;
  Output& output_;
  bool started_ = false;
};

}  // namespace

std::unique_ptr<Writer> openGeoJson(const Columns& columns, Output& output) {
  return std::make_unique<GeoJson>(columns, output);
}

}  // namespace wend::repl
