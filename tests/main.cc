#include <deal.II/base/mpi.h>

#include <gtest/gtest.h>

int
main(int argc, char **argv)
{
  testing::InitGoogleTest(&argc, argv);
  // These tests are about programs that do not start MPI, and run only if they are asked for.
  if (GTEST_FLAG_GET(filter).rfind("without_mpi", 0) == 0)
    return RUN_ALL_TESTS();
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  return dealii::Utilities::MPI::max(RUN_ALL_TESTS(), MPI_COMM_WORLD);
}
