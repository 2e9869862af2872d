export const SHELF = /* GraphQL */ `
  query Shelf($id: ID!) {
    book(id: $id) { title published }
  }
`;
