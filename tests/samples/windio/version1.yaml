name: A made-up turbine
assembly:
    number_of_blades: 2
    hub_height: 30.
    rotor_diameter: 22
    rotor_orientation: Upwind
components:
    blade:
        outer_shape_bem:
            airfoil_position:
                grid: [0.0, 1.0]
                labels: [thick, thin]
            chord: {grid: &ends [0.0, 1.0], values: [1.2, 0.4]}
            twist: {grid: *ends, values: [0.34906585, 0.0]}
            reference_axis:
                x: {grid: *ends, values: [0, 0]}
                y: {grid: *ends, values: [0, 0]}
                z: {grid: *ends, values: [0, 10]}
    hub:
        diameter: 2.
        cone_angle: 0.05235988
    nacelle:
        drivetrain:
            uptilt: 0.08726646
airfoils:
   -  name: thick
      relative_thickness: 0.3
      polars:
         -  configuration: Default
            re: 1e6
            c_l: {grid: [-3.14, 0, 0.17453293, 3.14], values: [0, 0.2, 1.0, 0]}
            c_d: {grid: [-3.14, 0, 3.14], values: [0.02, 0.02, 0.02]}
   -  name: thin
      relative_thickness: 0.2
      polars:
         -  configuration: Default
            re: 1e6
            c_l: {grid: [-3.14, 0, 0.17453293, 3.14], values: [0, 0.4, 1.4, 0]}
            c_d: {grid: [-3.14, 3.14], values: [0.01, 0.01]}
environment:
    air_density: 1.1
    air_dyn_viscosity: 1.65e-5
