#include "elasticity/body.h"
#include <deal.II/fe/fe_system.h>

namespace DoGIP::applications
{
  namespace
  {
    template <int dim>
    ElasticLoad<dim>
    read_load(const Body &body, const ExpressionFields<dim> &fields)
    {
      ElasticLoad<dim> load;
      const auto       component = [&](const char *option, const std::string &text,
                                 const unsigned int c) {
        return fields.parse(option, split_components(option, text, dim)[c]);
      };
      for (unsigned int c = 0; c < dim; ++c)
        load.force[c] = fields.in_cells(
          {{"force", body.force}}, 0, [&](const std::string & /*option*/, const std::string &text) {
            return component("force", text, c);
          });
      for (const Condition &condition : fields.on_boundary({{"traction", body.traction}}, false))
        for (unsigned int c = 0; c < dim; ++c)
          {
            const Coefficient<dim> traction = component("traction", condition.expression, c);
            for (const dealii::types::boundary_id id : condition.ids)
              load.traction[id][c] = traction;
          }
      for (const Condition &condition : fields.on_boundary({{"pressure", body.pressure}}, false))
        {
          const Coefficient<dim> pressure = fields.parse("pressure", condition.expression);
          for (const dealii::types::boundary_id id : condition.ids)
            load.pressure[id] = pressure;
        }
      return load;
    }

    /** The entries of --displacement. One for all leaves out the tags that have a load. */
    template <int dim>
    std::vector<Condition>
    held_parts(const Body &body, const ExpressionFields<dim> &fields)
    {
      std::vector<Condition> held = fields.on_boundary({{"displacement", body.displacement}}, true);
      for (const auto &[option, entries] :
           {std::pair("traction", body.traction), std::pair("pressure", body.pressure)})
        for (const Condition &load : fields.on_boundary({{option, entries}}, false))
          for (Condition &support : held)
            if (support.tag == "all" && load.tag != "all")
              for (const dealii::types::boundary_id id : load.ids)
                support.ids.erase(id);
      return held;
    }

    template <int dim>
    Supports<dim>
    read_supports(const std::vector<Condition> &conditions, const ExpressionFields<dim> &fields)
    {
      Supports<dim> supports;
      for (const Condition &condition : conditions)
        {
          std::array<std::optional<Coefficient<dim>>, dim> displacement;
          const std::vector<std::string>                   parts =
            split_components("displacement", condition.expression, dim);
          for (unsigned int c = 0; c < dim; ++c)
            if (parts[c] != "free")
              displacement[c] = fields.parse("displacement", parts[c]);
          for (const dealii::types::boundary_id id : condition.ids)
            supports[id] = displacement;
        }
      return supports;
    }

    /** The name of a 2D model, with a word on what it cannot know. */
    std::string
    name_plane_model(const MaterialSettings &settings, const Plane plane)
    {
      if (!settings.stiffness.empty() && plane == Plane::strain)
        note("A 3x3 --stiffness does not tell the stress across the plane. The von Mises stress "
             "takes sigma_zz as 0 there, which is right in plane stress only.");
      return settings.young.empty() ? "plane, as --stiffness says, with sigma_zz taken as 0" :
             plane == Plane::stress ? "plane stress" :
                                      "plane strain";
    }

    template <int dim>
    nlohmann::ordered_json
    solve_in(const Body &body, Inputs &inputs)
    {
      Run<dim>                   run(body, inputs, dim);
      const ElasticMaterial<dim> material =
        body.material.material(run.fields, run.mesh.plane_model);
      const ElasticLoad<dim>       load       = read_load(body, run.fields);
      const std::vector<Condition> conditions = held_parts(body, run.fields);
      const Supports<dim>          supports   = read_supports(conditions, run.fields);

      run.distribute_dofs(dealii::FESystem<dim>(FE_SimplexLagrange<dim>(body.degree), dim));
      const Mesh<dim>     &mesh = run.mesh;
      ElasticOperator<dim> matrix;
      matrix.reinit(*mesh.mapping, run.dof_handler,
                    make_support_constraints<dim>(*mesh.mapping, run.dof_handler, supports,
                                                  material.material(), mesh.pins),
                    material, body.settings.operator_options());
      run.solve(matrix, material.material(),
                [&](auto &rhs) { return matrix.compute_rhs(rhs, load); });

      run.write([&] {
        OutputFields<dim> fields{{{"displacement", &run.solution}}};
        fields.piecewise = compute_stress_fields(matrix, run.solution);
        return fields;
      });

      nlohmann::ordered_json result = run.figures(matrix);
      if (dim == 2)
        result["model"] = name_plane_model(body.material, material.plane);
      const Stresses<dim> stresses = compute_stresses(matrix, run.solution, false);
      result.update({{"max_von_mises", stresses.greatest},
                     {"max_von_mises_at", list_of(stresses.place)},
                     {"reactions", nlohmann::ordered_json::object()}});
      const auto reactions =
        compute_reactions<dim>(matrix, run.solution, load, supports, mesh.pins);
      for (const Condition &condition : conditions)
        {
          dealii::Tensor<1, dim> total;
          for (const dealii::types::boundary_id id : condition.ids)
            total += reactions.at(id);
          result["reactions"][condition.tag] = list_of(total);
        }
      const auto displacements            = run.probes->values(run.solution),
                 at_probes                = run.probes->fluxes(run.solution);
      const std::vector<double> von_mises = run.probes->von_mises_stresses(run.solution);
      for (std::size_t p = 0; p < at_probes.size(); ++p)
        {
          result["probes"][p].update({{"displacement", displacements[p]},
                                      {"stress", at_probes[p]},
                                      {"von_mises", von_mises[p]}});
          // The search for the greatest stress is a local one in each cell, so a probe may know
          // better.
          if (von_mises[p] > result["max_von_mises"])
            result.update(
              {{"max_von_mises", von_mises[p]}, {"max_von_mises_at", list_of(run.points[p])}});
        }
      return result;
    }
  } // namespace

  nlohmann::ordered_json
  solve(const Body &body)
  {
    body.material.check();
    Inputs inputs(body, {body.displacement, body.traction, body.pressure}, true);
    return std::holds_alternative<Mesh<2>>(inputs.mesh) ? solve_in<2>(body, inputs) :
                                                          solve_in<3>(body, inputs);
  }
} // namespace DoGIP::applications
