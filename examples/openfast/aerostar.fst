------- OpenFAST 5.0 input file ------------------------------------------------
The AeroStar rotor on a made-up structure: for learning and tests, not for design
------- Run --------------------------------------------------------------------
False              Echo                - copy the input to a file
"FATAL"            AbortLevel          - the least error that stops the run
30                 TMax                - length of the run (s)
0.01               DT                  - time step (s)
1                  ModCoupling         - loose coupling
2                  InterpOrder         - quadratic
0                  NumCrctn            - no corrections
1                  RhoInf              - not used here
1e-4               ConvTol             - not used here
6                  MaxConvIter         - not used here
99999              DT_UJac             - not used here
1e6                UJacSclFact         - not used here
------- Modules ----------------------------------------------------------------
1                  NRotors             - rotors
1                  CompElast           - ElastoDyn
1                  CompInflow          - InflowWind
2                  CompAero            - AeroDyn
1                  CompServo           - ServoDyn
0                  CompSeaSt           - off
0                  CompHydro           - off
0                  CompSub             - off
0                  CompMooring         - off
0                  CompIce             - off
0                  CompSoil            - off
0                  MHK                 - a turbine in air
False              MirrorRotor         - clockwise, seen from upwind
------- Surroundings -----------------------------------------------------------
9.80665            Gravity             - (m/s^2)
1.225              AirDens             - (kg/m^3)
0                  WtrDens             - not used here
1.4607e-5          KinVisc             - (m^2/s)
340                SpdSound            - (m/s)
101325             Patm                - not used here
1700               Pvap                - not used here
0                  WtrDpth             - not used here
0                  MSL2SWL             - not used here
------- Files ------------------------------------------------------------------
"structure.dat"    EDFile              - ElastoDyn
"unused"           BDBldFile(1)        - not used here
"unused"           BDBldFile(2)        - not used here
"unused"           BDBldFile(3)        - not used here
"inflow.dat"       InflowFile          - InflowWind
"aero.dat"         AeroFile            - AeroDyn
"control.dat"      ServoFile           - ServoDyn
"unused"           SeaStFile           - not used here
"unused"           HydroFile           - not used here
"unused"           SubFile             - not used here
"unused"           MooringFile         - not used here
"unused"           IceFile             - not used here
"unused"           SoilFile            - not used here
------- Output -----------------------------------------------------------------
False              SumPrint            - write a summary
5                  SttsTime            - between reports of progress (s)
99999              ChkptTime           - between checkpoints (s)
0.05               DT_Out              - between rows (s)
0                  TStart              - time of the first row (s)
2                  OutFileFmt          - packed binary
True               TabDelim            - tabs in text output
"ES10.3E2"         OutFmt              - numbers in text output
------- Linearisation ----------------------------------------------------------
False              Linearize           - off
False              CalcSteady          - off
3                  TrimCase            - not used here
0.001              TrimTol             - not used here
0.001              TrimGain            - not used here
0                  Twr_Kdmp            - not used here
0                  Bld_Kdmp            - not used here
1                  NLinTimes           - not used here
1                  LinTimes            - not used here
1                  LinInputs           - not used here
1                  LinOutputs          - not used here
False              LinOutJac           - not used here
False              LinOutMod           - not used here
------- Pictures ---------------------------------------------------------------
0                  WrVTK               - off
1                  VTK_type            - not used here
False              VTK_fields          - not used here
10                 VTK_fps             - not used here
