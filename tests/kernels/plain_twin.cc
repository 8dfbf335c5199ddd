#include <gtest/gtest.h>
#include <hwy/highway.h>

#include <random>

#include "base/large_array.h"
#include "kernels/cell_kernels.h"
#include "kernels/plain_kernel.h"

namespace DoGIP::tests
{
  namespace
  {
    using namespace internal;

    /** The largest relative difference, on any cell of a batch with random weights and values. */
    template <typename Number>
    double
    difference_to_plain_kernel(const LagrangeBasis &basis,
                               const Operand        operand,
                               const WeightKind     kind)
    {
      const WeightShape                      shape(operand, basis.dim, basis.degree);
      std::mt19937                           engine(basis.size());
      std::uniform_real_distribution<Number> random(-1, 1);
      LargeArray<Number>                     weights(shape.n_rows(kind) * batch_size),
        in(shape.n_coupled * basis.size() * batch_size), out(in.size());
      for (LargeArray<Number> *array : {&weights, &in})
        std::generate(array->begin(), array->end(), [&] { return random(engine); });

      std::vector<BatchWeights> places(1);
      places[0].kinds[0] = kind;
      const ReferenceTables<Number> tables(basis, Form::moment, {operand});
      Batches<Number>               batches{};
      batches.tables        = &tables;
      batches.operands      = &operand;
      batches.n_summands    = 1;
      batches.n_coupled     = shape.n_coupled;
      batches.weight_places = places.data();
      batches.weights       = weights.data();
      apply_cell_matrices(batches, 0, out.data(), in.data());

      const auto of_lane = [](const LargeArray<Number> &rows, const unsigned int lane) {
        std::vector<double> column;
        for (std::size_t i = lane; i < rows.size(); i += batch_size)
          column.push_back(rows[i]);
        return column;
      };
      double error = 0, size = 0;
      for (unsigned int lane = 0; lane < batch_size; ++lane)
        {
          const auto expected =
            apply_plain_kernel(basis, shape, kind, of_lane(weights, lane), of_lane(in, lane));
          for (unsigned int i = 0; i < expected.size(); ++i)
            {
              error += std::pow(out[i * batch_size + lane] - expected[i], 2);
              size += expected[i] * expected[i];
            }
        }
      return std::sqrt(error / size);
    }
  } // namespace

  TEST(kernels_plain_twin, AgreesOnEveryInstructionSet)
  {
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets())
      for (const unsigned int dim : {2, 3})
        for (unsigned int degree = 1; degree <= max_degree(dim); ++degree)
          for (const Operand operand :
               {Operand::values, Operand::gradients, Operand::strains,
                Operand::displacement_gradients, Operand::curls, Operand::bent_strains})
            for (const WeightKind kind :
                 {WeightKind::constant, WeightKind::scaled, WeightKind::general})
              {
                if (!WeightShape(operand, dim, degree).can_have(kind) ||
                    (dim == 2 && operand == Operand::curls))
                  continue;
                hwy::SetSupportedTargetsForTest(target);
                SCOPED_TRACE(testing::Message()
                             << hwy::TargetName(target) << ", " << dim << "D, degree " << degree
                             << ", operand " << int(operand) << ", kind " << int(kind));
                const LagrangeBasis &basis = LagrangeBasis::get(dim, degree, NodeFamily::recursive);
                // These are the bounds of the comparison with FEValues.
                EXPECT_LT(difference_to_plain_kernel<double>(basis, operand, kind),
                          degree <= 6 ? 1e-12 : 1e-11);
                EXPECT_LT(difference_to_plain_kernel<float>(basis, operand, kind),
                          degree <= 4 ? 2e-5 : 2e-3);
                hwy::SetSupportedTargetsForTest(0);
              }
  }
} // namespace DoGIP::tests
