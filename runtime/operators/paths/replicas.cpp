#include "runtime/operators/paths/replicas.hpp"

#include <thread>

#include "core/tuning.hpp"
#include "planner/slots.hpp"

namespace wend {
namespace {

std::vector<Answer> allOf(Generator<Answer> answers) {
  std::vector<Answer> all;
  for (Answer& answer : answers) all.push_back(std::move(answer));
  return all;
}

}  // namespace

/// A replica, with a statement's state of its own.
class Replicas::Server {
 public:
  Server(const Replicas& all, std::size_t place, Options options)
      : number(place + 1),
        all_(all),
        counters_(all.execution_.searches[&all.search_].counters),
        standby_(all.execution_.context.connection, place),
        options_(std::move(options)) {}

  std::vector<Answer> answer(const Job& job, std::span<const Task> tasks) {
    const CheapestPaths& search = all_.search_;
    if (!context_) {
      const Context& own = all_.execution_.context;
      Connection& connection = standby_.begin(all_.position_.value(), own.interrupt);
      // NOLINTNEXTLINE(modernize-make-unique): Clang 14 builds an aggregate from braces only.
      context_.reset(new Context{connection, own.interrupt, own.graph, options_});
      elements_ = std::make_unique<Elements>(*context_);
      base_ = std::make_unique<FinderBase>(*context_, counters_);
    }
    if (!finder_ || arcValues_ != job.group.arcValues) {
      arcValues_ = job.group.arcValues;
      finder_.reset();
      finder_ = std::make_unique<PathFinder>(
          *base_,
          ArcSource(*context_, *elements_, search.choice, search.cost, job.group.rows.front()));
    }
    const SearchChoice choice = finder_->choose(search, job.workload);
    std::vector<Answer> answers =
        allOf(answersOf(finder_->source(), search, finder_->run(choice, job.request, tasks)));
    counters_.onReplicas += std::ssize(tasks);
    return answers;
  }

  std::size_t number;
  std::optional<std::string> failure;

 private:
  const Replicas& all_;
  SearchCounters& counters_;
  Standby standby_;
  Options options_;
  std::unique_ptr<Context> context_;
  std::unique_ptr<Elements> elements_;
  std::unique_ptr<FinderBase> base_;
  std::unique_ptr<PathFinder> finder_;
  List arcValues_;
};

/// Tasks in chunks. Each server takes the next chunk when it becomes free.
class Replicas::Batch {
 public:
  struct Chunk {
    std::size_t first;
    std::span<const Task> tasks;
    std::optional<std::vector<Answer>> answers;
  };

  Batch(const Job& job, std::size_t first, std::size_t end, std::size_t servers)
      : job_(job), next_(servers) {
    const std::size_t size =
        std::max<std::size_t>(1, (end - first) / (servers * tuning::kChunksPerServer));
    for (; first < end; first += size) {
      chunks.push_back({first, job.tasks.subspan(first, std::min(size, end - first))});
    }
  }

  /// The statement's own server comes last, and does what failed replicas have left.
  void run(Replicas& all) {
    const auto own = [&](std::span<const Task> tasks) {
      return allOf(answersOf(job_.finder.source(), all.search_,
                             job_.finder.run(job_.choice, job_.request, tasks)));
    };
    {
      std::vector<std::jthread> threads;
      for (const std::unique_ptr<Server>& server : all.servers_) {
        threads.emplace_back([this, &server, first = threads.size()] { workOn(*server, first); });
      }
      work(threads.size(), own);
    }
    for (Chunk& chunk : chunks) {
      if (!chunk.answers) chunk.answers = own(chunk.tasks);
    }
  }

  std::vector<Chunk> chunks;

 private:
  template <class Solve>
  void work(std::size_t first, Solve solve) {
    for (std::size_t i = first; i < chunks.size(); i = next_++)
      chunks[i].answers = solve(chunks[i].tasks);
  }

  /// If the error is in the data, the statement's own server will meet it too.
  void workOn(Server& server, std::size_t first) noexcept {
    try {
      work(first, [&](std::span<const Task> tasks) { return server.answer(job_, tasks); });
    } catch (const std::exception& error) {
      server.failure = error.what();
    }
  }

  const Job& job_;
  std::atomic<std::size_t> next_;
};

Replicas::Replicas(Execution& execution, const CheapestPaths& search)
    : execution_(execution), search_(search), memory_(execution.context.budget, "the search") {}

Replicas::~Replicas() = default;

bool Replicas::suit(const Job& job) const {
  Connection& connection = execution_.context.connection;
  // A subquery runs on the statement's own connection.
  return job.tasks.size() > 1 && !connection.attached<ReplicaLocations>().uris.empty() &&
         !connection.writing() && !hasSubquery(search_.cost) &&
         !anyOf(search_.choice.selectors, [](const Expr& test) { return hasSubquery(test); }) &&
         resultsFitInMemory(job.tasks, job.request, job.finder.statistics());
}

void Replicas::open() {
  Context& context = execution_.context;
  const std::size_t count = context.connection.attached<ReplicaLocations>().uris.size();
  position_ = LogPosition::of(context.connection);
  Options options = context.options;
  options.memoryBytes = context.budget.left() / (count + 1);
  memory_.note(options.memoryBytes * count);
  for (std::size_t i = 0; i < count; ++i) {
    servers_.push_back(std::make_unique<Server>(*this, i, options));
  }
}

Generator<Answer> Replicas::answer(Job job) {
  Context& context = execution_.context;
  if (!position_) open();
  for (std::size_t first = 0, most = 4; first < job.tasks.size();
       most = std::min(4 * most, most + 256)) {
    const std::size_t servers = servers_.size() + 1;
    const std::size_t end =
        endOfBatch(job.tasks, first, most * servers, job.request, job.finder.statistics());
    Batch batch(job, std::exchange(first, end), end, servers);
    batch.run(*this);
    context.interrupt.check();
    std::erase_if(servers_, [&](const std::unique_ptr<Server>& server) {
      if (!server->failure) return false;
      context.notice({fmt::format("the pairs of replica {} were done elsewhere: {}", server->number,
                                  *server->failure)});
      return true;
    });
    for (Batch::Chunk& chunk : batch.chunks) {
      for (Answer& answer : chunk.answers.value()) {
        answer.task += chunk.first;
        co_yield answer;
      }
    }
  }
}

}  // namespace wend
