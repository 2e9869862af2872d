// Where code-first frameworks keep a tag and where they drop it, as `docs/node.md` lists.

import "reflect-metadata";

import assert from "node:assert/strict";
import { test } from "node:test";

import { NestFactory } from "@nestjs/core";
import * as nest from "@nestjs/graphql";
import { contractSchema } from "tagcut";
import * as typeGraphql from "type-graphql";

const TAG = '@tag(name: "internal")';
const text = () => String;

/**
 * Does what TypeScript does for the decorators of a class, or of one of its members.
 * @param {any[]} decorators
 * @param {Function} owner
 * @param {string} [member]
 */
function decorate(decorators, owner, member) {
  if (!member) return void Reflect.decorate(decorators, owner);
  const descriptor = Object.getOwnPropertyDescriptor(owner.prototype, member);
  const parameters = Reflect.getMetadata("design:paramtypes", owner.prototype, member) ?? [];
  Reflect.defineMetadata("design:paramtypes", parameters, owner.prototype, member);
  Reflect.decorate(decorators, owner.prototype, member, descriptor);
}

/**
 * @param {import("graphql").GraphQLSchema} schema
 * @param {string} type
 */
function shownFields(schema, type) {
  const contract = contractSchema(schema, { exclude: ["internal"] });
  return /** @type {import("graphql").GraphQLObjectType} */ (contract.getType(type)).getFields();
}

test("NestJS drops a tag on a resolver class, and keeps those of methods and arguments", async (t) => {
  class Search {}
  const extensions = nest.Extensions({ directives: { tag: { name: "internal" } } });
  decorate([nest.Field(text, { nullable: true }), extensions], Search, "debug");
  decorate([nest.ArgsType()], Search);

  class Admin {
    byClass() {}
    byMethod() {}
  }
  Reflect.defineMetadata("design:paramtypes", [Search], Admin.prototype, "byClass");
  nest.Args({ type: () => Search })(Admin.prototype, "byClass", 0);
  decorate([nest.Query(text)], Admin, "byClass");
  decorate([nest.Query(text), nest.Directive(TAG)], Admin, "byMethod");
  decorate([nest.Resolver(), nest.Directive(TAG)], Admin);

  const app = await NestFactory.createApplicationContext(nest.GraphQLSchemaBuilderModule, {
    logger: false,
  });
  t.after(() => app.close());
  const fields = shownFields(await app.get(nest.GraphQLSchemaFactory).create([Admin]), "Query");
  assert.deepEqual(Object.keys(fields), ["byClass"]);
  assert.deepEqual(fields.byClass.args, []);
});

test("TypeGraphQL drops a tag on the resolver of a declared field", () => {
  const { Directive, Field, FieldResolver, ObjectType, Query, Resolver } = typeGraphql;
  class Post {}
  decorate([Field(text)], Post, "byResolver");
  decorate([Field(text), Directive(TAG)], Post, "byField");
  decorate([ObjectType()], Post);

  class Posts {
    post() {}
    byResolver() {}
  }
  decorate([Query(() => Post)], Posts, "post");
  decorate([FieldResolver(text), Directive(TAG)], Posts, "byResolver");
  decorate([Resolver(() => Post)], Posts);

  const schema = typeGraphql.buildSchemaSync({ resolvers: [Posts] });
  assert.deepEqual(Object.keys(shownFields(schema, "Post")), ["byResolver"]);
});
