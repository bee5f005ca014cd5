# A decimator by 4 for I and Q, as Vivado's FIR Compiler is set up from Tcl.
create_ip -name fir_compiler -vendor xilinx.com -library ip -version 7.2 -module_name decimator
set_property -dict [list \
  CONFIG.CoefficientSource {COE_File} \
  CONFIG.Coefficient_File {lowpass.coe} \
  CONFIG.Quantization {Quantize_Only} \
  CONFIG.BestPrecision {true} \
  CONFIG.Coefficient_Structure {Non_Symmetric} \
  CONFIG.Filter_Type {Decimation} \
  CONFIG.Decimation_Rate {4} \
  CONFIG.Number_Paths {2} \
  CONFIG.Sample_Frequency {25} \
  CONFIG.Clock_Frequency {100} \
  CONFIG.Output_Rounding_Mode {Convergent_Rounding_to_Even} \
  CONFIG.Output_Width {18} \
] [get_ips decimator]
