declare module "seek-bzip" {
  const bunzip: {
    decode(input: Uint8Array, output: { writeByte(byte: number): void }, isMultistream: boolean): void;
  };
  export default bunzip;
}
