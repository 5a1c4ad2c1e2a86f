import { keepPreviousData, queryOptions } from "@tanstack/react-query";

import { api, dataOf, namedFile } from "./client";
import type { paths } from "./generated/schema";

export const uploadOceanData = (file: File) => dataOf(api.POST("/api/v1/ocean-data", namedFile(file)));

export const oceanDataQuery = (query: paths["/api/v1/ocean-data"]["get"]["parameters"]["query"]) =>
  queryOptions({
    queryKey: ["ocean-data", query],
    queryFn: () => dataOf(api.GET("/api/v1/ocean-data", { params: { query } })),
    placeholderData: keepPreviousData,
  });

export const uploadQuery = (id: string) =>
  queryOptions({
    queryKey: ["upload", id],
    queryFn: () => dataOf(api.GET("/api/v1/ocean-data/{id}", { params: { path: { id } } })),
    staleTime: Infinity,
  });
