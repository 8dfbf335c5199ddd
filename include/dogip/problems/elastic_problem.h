#ifndef dogip_problems_elastic_problem_h
#define dogip_problems_elastic_problem_h

#include <dogip/fe/boundary_values.h>
#include <dogip/operators/elastic_operator.h>
#include <dogip/problems/problem.h>

namespace DoGIP
{
  /**
   * A linear elastic body with its supports and loads, whatever its mesh. Tractions and pressures
   * add up, and may share a face with a support.
   * @code
   * DoGIP::ElasticProblem<3> bracket;
   * bracket.young                 = 210e3;
   * bracket.poisson               = 0.3;
   * bracket.displacement["bolts"] = {0., 0., 0.};
   * bracket.traction["tip"]       = {-1., 0., 0.};
   * const auto result = DoGIP::solve(bracket, DoGIP::read_mesh<3>("bracket.msh", communicator));
   * @endcode
   */
  template <int dim>
  struct ElasticProblem : Problem<dim>
  {
    /** The material on a mesh of the body, as an ElasticOperator and homogenize_stiffness() take
     * it. */
    ElasticMaterial<dim>
    material_on(const Mesh<dim> &mesh, const MessageHandler &on_message = {}) const;

    /** Young's modulus. Each part needs it or a stiffness, and 0 is a hole. */
    GroupMap<Coefficient<dim>> young{"young"};

    /** Poisson's ratio, for the parts with a Young's modulus. */
    GroupMap<Coefficient<dim>> poisson{"poisson"};

    /** An anisotropic material, from Coefficient::from_stiffness(). */
    GroupMap<Coefficient<dim>> stiffness{"stiffness"};

    /** The model of an isotropic material in 2D. Without it, that of Mesh::plane_model holds, or
     * else plane strain. */
    std::optional<Plane> plane = {};

    /** The force per volume. */
    GroupMap<std::array<Coefficient<dim>, dim>> force{"force"};

    /** Supports on groups of faces, lines or points. A component without a value is free. One for
     * "all" leaves out the groups that have a load. */
    GroupMap<std::array<std::optional<Coefficient<dim>>, dim>> displacement{"displacement"};

    /** The force per area. */
    GroupMap<std::array<Coefficient<dim>, dim>> traction{"traction"};

    /** A pressure, which pushes on the body if it is positive. */
    GroupMap<Coefficient<dim>> pressure{"pressure"};

    /** The coefficient of expansion α in σ = C (ε - α (T - T₀) I). */
    GroupMap<Coefficient<dim>> expansion{"expansion"};

    /** T. It is T₀ where no entry applies. */
    GroupMap<Coefficient<dim>> temperature{"temperature"};

    /** T₀, at which the body has no stress. */
    double reference_temperature = 0;

    /**
     * In place of `temperature`, a function that finds T on a mesh. An estimate calls it for each
     * degree and mesh, and so covers its error. It must cover all of the material.
     * @code
     * body.temperature_on = [&](const Mesh<3> &mesh, const ProblemOptions &options) {
     *   return solve(heat_problem, mesh, options).temperature();
     * };
     * @endcode
     */
    std::function<Coefficient<dim>(const Mesh<dim> &, const ProblemOptions &)> temperature_on = {};

    /** The mass per volume. Holes need none. */
    GroupMap<Coefficient<dim>> density{"density"};
  };

  /** The solution of an ElasticProblem, and its figures. */
  template <int dim>
  struct ElasticResult : Result<dim>
  {
    /** The solution at one of Problem::probes. */
    struct Probe
    {
      /** The displacement there. */
      dealii::Tensor<1, dim> displacement;

      /** The stress there, in the order of VoigtMatrix. */
      std::vector<double> stress;

      /** The von Mises stress. In plane strain it includes the stress across the plane. */
      double von_mises;
    };

    /** The solution on one of Problem::reports. */
    struct Group
    {
      /** The volume or the area of its material. */
      double measure;

      /** The mean displacement on it. */
      dealii::Tensor<1, dim> displacement;

      /** The greatest von Mises stress on it. */
      double max_von_mises;

      /** The place of that stress. */
      dealii::Point<dim> max_von_mises_at;
    };

    /** The greatest von Mises stress in the material, also between the nodes. */
    double max_von_mises = 0;

    /** The place of the greatest von Mises stress. */
    dealii::Point<dim> max_von_mises_at;

    /** For each group with a displacement, the force of that support on the body. */
    std::map<std::string, dealii::Tensor<1, dim>> reactions;

    /** The solution at each probe. */
    std::vector<Probe> probes;

    /** The model that the isotropic materials of a 2D body were solved in. */
    Plane plane = Plane::strain;

    /** The solution on each reported group. */
    std::map<std::string, Group> groups;
  };

  /** An ElasticProblem on one mesh. It keeps what it needs of its arguments. */
  template <int dim>
  class DiscreteElasticProblem : public DiscreteProblem<dim>
  {
  public:
    /** The usual vector. */
    using VectorType = typename DiscreteProblem<dim>::VectorType;

    /** The type of its figures. */
    using ResultType = ElasticResult<dim>;

    /** Number the DoFs, and compute the operator and the right-hand side. */
    DiscreteElasticProblem(const ElasticProblem<dim> &problem,
                           const Mesh<dim>           &mesh,
                           const ProblemOptions      &options = {});

    /** The member `matrix`, for code that knows the base class only. */
    const Operator<dim> &
    get_matrix() const override
    {
      return matrix;
    }

    /** The figures of a solution that a Solver has returned with this @p report. */
    ElasticResult<dim>
    evaluate(const VectorType &solution, const SolverReport &report) const;

    /** The stiffness. */
    ElasticOperator<dim> matrix;

  private:
    OutputFields<dim>
    output_fields(const VectorType &solution) const override;

    Plane                           plane;
    ElasticLoad<dim>                load;
    Supports<dim>                   supports;
    std::vector<dealii::Point<dim>> points;
  };
} // namespace DoGIP

#endif
