#include <deal.II/lac/trilinos_vector.h>

#include "support/expect_error.h"
#include "support/reference_system.h"

namespace
{
  unsigned int n_reductions = 0;
}

// PETSc makes this name a macro.
#undef MPI_Allreduce

/** Counts the calls through MPI's profiling interface. */
extern "C" int
// NOLINTNEXTLINE(readability-identifier-naming): MPI's name.
MPI_Allreduce(const void  *sendbuf,
              void        *recvbuf,
              int          count,
              MPI_Datatype datatype,
              MPI_Op       op,
              MPI_Comm     comm)
{
  ++n_reductions;
  return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
}

namespace DoGIP::tests
{
  TEST(operators_collective, AProductNeedsNoReduction)
  {
    const Space<2>    space(distributed_box<2>(4), 2);
    const Operator<2> matrix = space.make_operator({1.}, {{0, 0.}});
    const auto        count  = [&](auto &dst, const auto &src) {
      const unsigned int before = n_reductions;
      matrix.vmult(dst, src);
      matrix.vmult_add(dst, src);
      return n_reductions - before;
    };
    DistributedVector dst, src, foreign(space.dof_handler.locally_owned_dofs(), MPI_COMM_WORLD);
    TrilinosWrappers::MPI::Vector trilinos_dst, trilinos_src;
    for (DistributedVector *vector : {&dst, &src})
      matrix.initialize_dof_vector(*vector);
    for (TrilinosWrappers::MPI::Vector *vector : {&trilinos_dst, &trilinos_src})
      matrix.initialize_dof_vector(*vector);
    EXPECT_EQ(count(dst, src), 0U);
    EXPECT_EQ(count(trilinos_dst, trilinos_src), 0U);
    EXPECT_EQ(count(dst, foreign), 1U);
    EXPECT_EQ(count(foreign, src), 0U);
  }

  TEST(operators_collective, AVectorThatFitsSomeRanksIsRefusedOnAll)
  {
    const unsigned int n_ranks = Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD),
                       rank    = Utilities::MPI::this_mpi_process(MPI_COMM_WORLD);
    if (n_ranks == 1)
      GTEST_SKIP();
    const Space<2>    space(distributed_box<2>(4), 2);
    const Operator<2> matrix = space.make_operator({1.});
    // One DoF moves from the second rank to the first.
    const auto size =
      space.dof_handler.n_locally_owned_dofs() + (rank == 0 ? 1 : 0) - (rank == 1 ? 1 : 0);
    DistributedVector dst,
      src(Utilities::MPI::create_ascending_partitioning(MPI_COMM_WORLD, size)[rank],
          MPI_COMM_WORLD);
    matrix.initialize_dof_vector(dst);
    expect_error({"layout"}, [&] { matrix.vmult(dst, src); });
  }

  TEST(operators_collective, ExceptionsFromOneRankKeepTheirKind)
  {
    struct OutOfTable : std::out_of_range
    {
      using std::out_of_range::out_of_range;
    };
    const Space<2> space(distributed_box<2>(4), 2);
    const auto     throwing = [&](const auto error) {
      space.make_operator(
            {[&](const Point<2> &p) { return p[0] + p[1] > 1.9 ? throw error : 1.; }});
    };
    EXPECT_THROW(throwing(std::bad_alloc()), std::bad_alloc);
    EXPECT_THROW(throwing(OutOfTable("Too hot")), std::out_of_range);
    if (Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) + 1 ==
        Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD))
      EXPECT_THROW(throwing(OutOfTable("Too hot")), OutOfTable);
    else
      EXPECT_ANY_THROW(throwing(OutOfTable("Too hot")));
  }

  TEST(operators_collective, RefusesHangingNodesOnTetrahedra)
  {
    const std::shared_ptr<Triangulation<3>> triangulation = shared_box<3>(2);
    triangulation->begin_active()->set_refine_flag();
    triangulation->execute_coarsening_and_refinement();
    const Space<3> space(triangulation, 2);
    expect_error({"hanging nodes"}, [&] { space.constraints(); });
    expect_error({"hanging nodes"}, [&] {
      Operator<3>().reinit(*space.mapping, space.dof_handler, AffineConstraints<double>(), {1.});
    });
  }
} // namespace DoGIP::tests
