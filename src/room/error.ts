/** Why a room cannot be used. `field` is a path such as `cameras[1].area.left`, or empty for the whole file. */
export class RoomError extends Error {
  override readonly name = 'RoomError';

  constructor(
    readonly field: string,
    readonly problem: string,
  ) {
    super(field ? `${field} ${problem}` : problem);
  }
}
