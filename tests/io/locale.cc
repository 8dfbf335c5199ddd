#include <dogip/fe/fe_simplex_lagrange.h>
#include <dogip/results/vtu_output.h>
#include <dogip/triangulation/mesh.h>

#include <gtest/gtest.h>

#include <fstream>

namespace DoGIP::tests
{
  namespace
  {
    /** Writes 1234.5 as 1.234,5. */
    class GermanNumbers : public std::numpunct<char>
    {
      char
      do_decimal_point() const override
      {
        return ',';
      }

      char
      do_thousands_sep() const override
      {
        return '.';
      }

      std::string
      do_grouping() const override
      {
        return "\3";
      }
    };
  } // namespace

  TEST(io_locale, FilesDoNotDependOnTheProgramsLocale)
  {
    const std::locale old  = std::locale::global(std::locale(std::locale(), new GermanNumbers));
    const std::string path = testing::TempDir() + "dogip_locale_" + std::to_string(getpid());

    std::ofstream(path) << "MeshVersionFormatted 2 Dimension 2 Vertices 3 0 0 0 1.5 0 0 0 0.125 0 "
                           "Triangles 1 1 2 3 0 End";
    EXPECT_EQ(read_mesh<2>(path, MPI_COMM_SELF).bounding_box.volume(), 1.5 * 0.125);

    const Mesh<2>         box = make_box_mesh<2>(40, MPI_COMM_SELF);
    dealii::DoFHandler<2> dof_handler(*box.triangulation);
    distribute_dofs(dof_handler, FE_SimplexLagrange<2>(1));
    write_vtu<2>(path + ".vtu", *box.mapping, dof_handler, {});
    EXPECT_EQ(read_mesh<2>(path + ".vtu", MPI_COMM_SELF).triangulation->n_active_cells(), 3200U);

    std::locale::global(old);
    std::remove(path.c_str());
    std::remove((path + ".vtu").c_str());
  }
} // namespace DoGIP::tests
