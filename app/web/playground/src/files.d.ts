// The build brings these files in as text.
declare module "*.lam" {
  const text: string;
  export default text;
}
declare module "*.syn" {
  const text: string;
  export default text;
}
declare module "*.terms" {
  const text: string;
  export default text;
}
