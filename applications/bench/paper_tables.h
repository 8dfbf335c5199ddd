#ifndef dogip_applications_bench_paper_tables_h
#define dogip_applications_bench_paper_tables_h

#include <nlohmann/json.hpp>

namespace DoGIP::applications
{
  /** Compute the rows of the paper's four tables from B̂, the weights and the sparsity patterns. */
  nlohmann::ordered_json
  compute_paper_tables();
} // namespace DoGIP::applications

#endif
