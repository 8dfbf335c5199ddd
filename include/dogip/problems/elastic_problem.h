#ifndef dogip_problems_elastic_problem_h
#define dogip_problems_elastic_problem_h

#include <dogip/fe/boundary_values.h>
#include <dogip/operators/elastic_operator.h>
#include <dogip/problems/problem.h>

namespace DoGIP
{
  namespace internal
  {
    class SlidingSupports;
  }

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

    /** The acceleration of gravity, which needs a density. */
    dealii::Tensor<1, dim> gravity = {};

    /** A force, which is spread evenly over the material on a group of faces. */
    GroupMap<dealii::Tensor<1, dim>> total_force{"total-force"};

    /**
     * The groups of faces with u·n = 0 and no shear: planes of symmetry, or supports without
     * friction, flat or curved. "all" leaves out the groups that have a load or a displacement.
     */
    std::vector<std::string> sliding = {};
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

    /** For each group with a displacement or a sliding support, the force of that support on the
     * body. */
    std::map<std::string, dealii::Tensor<1, dim>> reactions;

    /** The solution at each probe. */
    std::vector<Probe> probes;

    /** The model that the isotropic materials of a 2D body were solved in. */
    Plane plane = Plane::strain;

    /** The solution on each reported group. */
    std::map<std::string, Group> groups;

    /** The moment of each of the reactions about the origin. In 2D only its last component is not
     * zero. */
    std::map<std::string, dealii::Tensor<1, 3>> reaction_moments;

    /** The mass, if the problem has a density. */
    std::optional<double> mass;

    /** The sum of the reactions, where groups that overlap count once. It balances the loads. */
    dealii::Tensor<1, dim> net_reaction;

    /** The greatest length of the displacement in the material, also between the nodes. */
    double max_displacement = 0;

    /** The place of the greatest displacement. */
    dealii::Point<dim> max_displacement_at;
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

    /**
     * Number the DoFs, and compute the operator and the right-hand side.
     * If @p other_case is given, its operator is shared. It must be a problem on the same mesh
     * that differs in its loads alone, as solve_load_cases() checks.
     */
    DiscreteElasticProblem(const ElasticProblem<dim>    &problem,
                           const Mesh<dim>              &mesh,
                           const ProblemOptions         &options    = {},
                           const DiscreteElasticProblem *other_case = nullptr);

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

    /** Find the faces of the supports, and return their constraints. @p loaded has the groups of
     * all loads on faces. */
    dealii::AffineConstraints<double>
    set_supports(
      const ElasticProblem<dim>                                                      &problem,
      const Coefficient<dim>                                                         &material,
      const std::vector<std::map<std::string, std::set<dealii::types::boundary_id>>> &loaded);

    /** Fill in the reactions and their moments. */
    void
    evaluate_reactions(const VectorType &solution, ElasticResult<dim> &result) const;

    Plane                           plane;
    ElasticLoad<dim>                load;
    Supports<dim>                   supports;
    std::vector<dealii::Point<dim>> points;
    Coefficient<dim>                temperature;
    std::optional<double>           mass;
    /** The sliding supports, if there are any, and the ids of the groups that have them or a
     * displacement. */
    std::shared_ptr<const internal::SlidingSupports>            sliding;
    std::map<std::string, std::set<dealii::types::boundary_id>> sliding_ids, fixed_ids;
  };
} // namespace DoGIP

#endif
