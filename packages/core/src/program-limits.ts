/** The most parameters of an FB or a system function. */
export const MAX_PARAMETERS = 255;
export const BYTES_PER_PROGRAM_LINE = 4;
/** The system functions by which FBoxes reach the virtual PCD's modules. A real PCD sets its Error flag instead. */
export const SIMULATION_LIBRARY = 999;
