// A request that cannot be carried out, for a reason that the user should be told.

export class RequestRefused extends Error {}
