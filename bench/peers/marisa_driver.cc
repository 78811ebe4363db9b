// Usage: marisa_driver KEYS_FILE QUERIES_FILE
//
// Prints {"bytes":…,"buildMs":…,"lookupNs":…} for marisa-trie with its default settings. It times
// as ../harness/timing.ts does: input already in memory, a warm-up, then the median of the rounds.
// Every query must be a key, and the hits are counted, so no lookup can be optimised away.

#include <marisa.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>

namespace {

constexpr int kWarmUpRounds = 2;
constexpr std::size_t kRounds = 7;
constexpr double kBuildBudgetMs = 1000;

std::vector<std::string> ReadLines(const char *path) {
  std::ifstream file(path);
  if (!file) {
    std::fprintf(stderr, "Cannot read %s\n", path);
    std::exit(2);
  }
  std::vector<std::string> lines;
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  return lines;
}

template <typename Work>
double TimeMs(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  const auto elapsed = std::chrono::steady_clock::now() - start;
  return std::chrono::duration<double, std::milli>(elapsed).count();
}

double Median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

}  // namespace

int main(int argc, char **argv) {
  if (argc != 3) {
    std::fprintf(stderr, "Usage: marisa_driver KEYS_FILE QUERIES_FILE\n");
    return 1;
  }
  const auto keys = ReadLines(argv[1]);
  const auto queries = ReadLines(argv[2]);

  marisa::Trie trie;
  std::vector<double> builds;
  for (double spent = 0; builds.size() < kRounds && spent < kBuildBudgetMs; spent += builds.back()) {
    builds.push_back(TimeMs([&] {
      marisa::Keyset keyset;
      for (const auto &key : keys) keyset.push_back(key.data(), key.size());
      trie.build(keyset);
    }));
  }

  marisa::Agent agent;
  std::vector<double> rounds;
  for (int round = -kWarmUpRounds; rounds.size() < kRounds; round++) {
    std::size_t hits = 0;
    const double ms = TimeMs([&] {
      for (const auto &query : queries) {
        agent.set_query(query.data(), query.size());
        hits += trie.lookup(agent);
      }
    });
    if (hits != queries.size()) {
      std::fprintf(stderr, "Cannot time lookups: found %zu of %zu queries\n", hits, queries.size());
      return 2;
    }
    if (round >= 0) rounds.push_back(ms);
  }

  std::printf("{\"bytes\":%zu,\"buildMs\":%.3f,\"lookupNs\":%.1f}\n", trie.io_size(), Median(builds),
              Median(rounds) * 1e6 / std::max<std::size_t>(queries.size(), 1));
}
