windIO_version: '2.0'
name: A made-up turbine
assembly:
    number_of_blades: 2
    hub_height: 30.
    rotor_diameter: 21.97
    rotor_orientation: Upwind
components:
    blade:
        reference_axis:
            x: {grid: &ends [0.0, 1.0], values: [0, 0]}
            y: {grid: *ends, values: [0, 0]}
            z: {grid: *ends, values: [0, 10]}
        outer_shape:
            chord: {grid: *ends, values: [1.2, 0.4]}
            twist: {grid: *ends, values: [20, 0]}
            rthick: {grid: *ends, values: [0.3, 0.2]}
            airfoils:
               -  {name: thick, spanwise_position: 0.0, configuration: [default], weight: [1.0]}
               -  {name: thin, spanwise_position: 1.0, configuration: [clean, rough], weight: [0.75, 0.25]}
    hub:
        diameter: 2.
        cone_angle: 3
    drivetrain:
        outer_shape:
            uptilt: 5
airfoils:
   -  name: thick
      rthick: 0.3
      polars:
         -  configuration: default
            re_sets:
               -  re: 1e6
                  cl: {grid: &angles [-180, 0, 10, 180], values: [0, 0.2, 1.0, 0]}
                  cd: {grid: [-180, 180], values: [0.02, 0.02]}
   -  name: thin
      rthick: 0.2
      polars:
         -  configuration: clean
            re_sets:
               -  re: 1e6
                  cl: {grid: *angles, values: [0, 0.4, 1.5, 0]}
                  cd: &drag {grid: [-180, 180], values: [0.01, 0.01]}
         -  configuration: rough
            re_sets:
               -  re: 1e6
                  cl: {grid: *angles, values: [0, 0.4, 1.1, 0]}
                  cd: *drag
