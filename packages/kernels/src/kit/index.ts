// Parameters
export {
  coefficient,
  coefficientList,
  coefficientMatrix,
  inputFields,
  outputFields,
} from './fields.js';
export { inheritAsInverse } from './inverse.js';
export { parseSize, sizeField } from './image-size.js';

// Lanes, ranges and rounding
export { applyOutputRule, describeOutputRule, outputLane, specifyOutput } from './output-rule.js';
export {
  describeCoefficients,
  inputLane,
  requireSomeWeight,
  weightedSumRange,
} from './weighted-sum.js';

// Frames of one size
export { countFrameFaults, fixedFrames, FRAME_EVENTS } from './fixed-frames.js';

// Test inputs, and random problems for the conformance suite
export { operandStimulus } from './operand-stimulus.js';
export { randomFormats, randomWeights, randomWidth } from './random-problems.js';
export { noise, resultsWanted } from './stimulus.js';
export { extremeInputs, risingAmplitudes } from './weighted-sum.js';

// Frequency responses
export { describeGain, magnitudeDb, plotResponses, responsePlot } from './response.js';
