/** A core broke the stream contract. */
export class ProtocolError extends Error {
  override readonly name = 'ProtocolError';
}
