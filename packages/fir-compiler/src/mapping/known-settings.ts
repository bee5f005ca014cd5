/** The settings that decide what a core computes or which ports it has, with Vivado's defaults. */
export const DEFAULTS = {
  BestPrecision: 'false',
  Blank_Output: 'false',
  Channel_Sequence: 'Basic',
  Clock_Frequency: '300',
  Coefficient_File: undefined,
  Coefficient_Fractional_Bits: undefined,
  Coefficient_Reload: 'false',
  Coefficient_Sets: '1',
  Coefficient_Sign: 'Signed',
  Coefficient_Structure: 'Inferred',
  Coefficient_Width: '16',
  CoefficientSource: 'Vector',
  CoefficientVector: undefined,
  Data_Coefficient_Type: 'Real',
  DATA_Has_TLAST: 'Not_Required',
  Data_Sign: 'Signed',
  DATA_TUSER_Width: '1',
  Data_Width: '16',
  Decimation_Rate: '1',
  Filter_Architecture: 'Systolic_Multiply_Accumulate',
  Filter_Type: 'Single_Rate',
  Has_ACLKEN: 'false',
  Has_ARESETn: 'false',
  Interpolation_Rate: '1',
  M_DATA_Has_TREADY: 'false',
  M_DATA_Has_TUSER: 'Not_Required',
  Num_Reload_Slots: '1',
  Number_Channels: '1',
  Number_Paths: '1',
  Output_Rounding_Mode: 'Full_Precision',
  Output_Width: undefined,
  Quantization: 'Integer_Coefficients',
  Rate_Change_Type: 'Integer',
  RateSpecification: 'Frequency_Specification',
  Reset_Data_Vector: 'true',
  S_CONFIG_Method: 'Single',
  S_CONFIG_Sync_Mode: 'On_Vector',
  S_DATA_Has_FIFO: 'true',
  S_DATA_Has_TUSER: 'Not_Required',
  Sample_Frequency: '0.001',
  SamplePeriod: '1',
  Zero_Pack_Factor: '1',
} as const;

export type SettingName = keyof typeof DEFAULTS;

/** These steer AMD's placement and memories, or its dialog and extra files. No port or value depends on them. */
const WITHOUT_EFFECT = `Component_Name GUI_Behaviour Filter_Selection Passband_Min Passband_Max
  Stopband_Min Stopband_Max DisplayReloadOrder Reload_File Gen_MIF_Files Gen_MIF_from_COE
  Gen_MIF_from_Spec Data_Fractional_Bits HardwareOversamplingRate Select_Pattern Pattern_List
  Optimization_Goal Optimization_Selection Optimization_List Other Data_Path_Fanout
  Data_Path_Broadcast Pre_Adder_Pipeline Coefficient_Fanout Control_Path_Fanout Control_Column_Fanout
  Control_Broadcast_Fanout Control_LUT_Pipeline No_BRAM_Read_First_Mode No_SRL_Attributes
  Optimal_Column_Lengths Disable_Half_Band_Centre_Tap Data_Buffer_Type Coefficient_Buffer_Type
  Input_Buffer_Type Output_Buffer_Type Preference_For_Other_Storage Multi_Column_Support
  Inter_Column_Pipe_Length ColumnConfig`.split(/\s+/);

const KNOWN = new Set(
  [...Object.keys(DEFAULTS), ...WITHOUT_EFFECT].map((name) => name.toLowerCase()),
);

export function isKnownSetting(name: string): boolean {
  return KNOWN.has(name.toLowerCase());
}
